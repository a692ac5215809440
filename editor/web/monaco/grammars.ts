import { languages } from './monaco.ts';

const FEATURESCRIPT: languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/"(?:[^"\\]|\\.)*"?/, 'string'],
      [/-?\d+(?:\.\d+)?/, 'number'],
      [/(run|runcritical|call|featurescript)(\s+)([A-Za-z_][\w-]*)/, ['keyword', '', 'feature']],
      [/(before|at|after)(\s+)(?=[A-Z])/, ['keyword', { token: '', next: '@points' }]],
      [/plan(?=\s*"[^"]*"\s*(?:\{|$))|in\s+list\b/, 'keyword'],
      [/(session|feature|LegManager)(\.[\w.]*)/, ['', 'field']],
      [/(?:run|runcritical|call|if|else|while|do|return|and|or|not|startsWith|endsWith)(?![\w-])/, 'keyword'],
      [/(?:true|false)\b/, 'number'],
      [/[A-Za-z_][\w-]*/, ''],
      [/[=!<>]=?/, 'operator'],
      [/[{}(),]/, 'delimiter'],
    ],
    points: [
      [/[A-Z]\w*/, 'point'],
      [/[\s,]+/, 'delimiter'],
      [/(?=.)/, '', '@pop'],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
  },
};

const CSV: languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      [/^\s*#.*/, 'comment'],
      [/^\+?\d[\d ()-]*/, 'number'],
      [/"(?:[^"]|"")*"?/, 'string'],
      [/[,;\t]/, 'delimiter'],
      [/[^,;\t"]+/, ''],
    ],
  },
};

export function registerGrammars(): void {
  languages.register({ id: 'csv', extensions: ['.csv'] });
  languages.setMonarchTokensProvider('csv', CSV);
  languages.register({ id: 'featurescript', extensions: ['.featurescript'] });
  languages.setMonarchTokensProvider('featurescript', FEATURESCRIPT);
  languages.setLanguageConfiguration('featurescript', {
    comments: { lineComment: '//', blockComment: ['/*', '*/'] },
    wordPattern: /[A-Za-z_][\w-]*|\d+/,
    brackets: [
      ['{', '}'],
      ['(', ')'],
    ],
    colorizedBracketPairs: [],
    autoClosingPairs: [
      { open: '{', close: '}' },
      { open: '(', close: ')' },
      { open: '"', close: '"', notIn: ['string', 'comment'] },
    ],
  });
}
