import { effect } from '@preact/signals';
import { theme } from '../state/theme.ts';
import { editor } from './monaco.ts';

/** The value of a colour in theme.css, under the current theme, as `#rrggbb`. */
function colour(name: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--${name})`;
  const channels = getComputedStyle(probe).color.match(/\d+/g) ?? [];
  probe.remove();
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, '0')).join('')}`;
}

const TOKEN_COLOURS = {
  '': 'text',
  comment: 'muted',
  delimiter: 'muted',
  keyword: 'keyword',
  operator: 'keyword',
  feature: 'feature',
  type: 'feature',
  point: 'point',
  number: 'point',
  field: 'accent',
  string: 'string',
  'string.yaml': 'string',
};

export function followTheme(): void {
  effect(() => {
    const base = theme.value === 'dark' ? 'vs-dark' : 'vs';
    const [text, muted, accent, good, error] = ['text', 'muted', 'accent', 'good', 'error'].map(colour);
    editor.defineTheme('signalbox', {
      base,
      inherit: false,
      rules: Object.entries(TOKEN_COLOURS).map(([token, name]) => ({ token, foreground: colour(name) })),
      colors: {
        focusBorder: colour('accent'),
        'editor.background': colour('surface'),
        'editor.foreground': colour('text'),
        'editor.lineHighlightBackground': `${text}09`,
        'editor.lineHighlightBorder': '#00000000',
        'editor.selectionBackground': `${accent}38`,
        'editor.inactiveSelectionBackground': `${accent}20`,
        'editor.wordHighlightBackground': `${accent}1c`,
        'editorLineNumber.foreground': `${muted}a0`,
        'editorLineNumber.activeForeground': colour('text'),
        'editorIndentGuide.background1': colour('border'),
        'editorIndentGuide.activeBackground1': colour('rule'),
        'editorError.foreground': colour('error'),
        'editorWarning.foreground': colour('warning'),
        'editorWidget.background': colour('raised'),
        'editorWidget.border': colour('border'),
        'editorHoverWidget.border': colour('rule'),
        'editorSuggestWidget.border': colour('rule'),
        'editorStickyScroll.shadow': colour('border'),
        'list.activeSelectionBackground': `${accent}2c`,
        'list.activeSelectionForeground': colour('text'),
        'list.activeSelectionIconForeground': colour('text'),
        'list.highlightForeground': colour('accent'),
        'list.focusHighlightForeground': colour('accent'),
        'scrollbarSlider.background': `${muted}30`,
        'scrollbarSlider.hoverBackground': `${muted}55`,
        'menu.background': colour('raised'),
        'textLink.foreground': colour('accent'),
        'textCodeBlock.background': `${text}12`,
        'diffEditor.insertedLineBackground': `${good}12`,
        'diffEditor.insertedTextBackground': `${good}1a`,
        'diffEditor.removedLineBackground': `${error}12`,
        'diffEditor.removedTextBackground': `${error}1a`,
        'diffEditor.unchangedRegionBackground': colour('page'),
        'diffEditor.unchangedRegionShadow': '#00000000',
        'diffEditor.diagonalFill': colour('border'),
      },
    });
    editor.setTheme('signalbox');
  });
}
