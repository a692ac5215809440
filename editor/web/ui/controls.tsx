import type { Signal } from '@preact/signals';
import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren } from 'preact';

interface IconButtonProps {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon: Icon, label, disabled, onClick }: IconButtonProps) {
  return (
    <button type="button" class="icon-button" title={label} aria-label={label} disabled={disabled} onClick={onClick}>
      <Icon />
    </button>
  );
}

interface ButtonProps {
  readonly icon?: LucideIcon;
  readonly tone?: 'primary' | 'danger';
  readonly title?: string;
  readonly disabled?: boolean;
  readonly children: ComponentChildren;
  /** Without it, the button submits its form. */
  onClick?(): void;
}

export function Button({ icon: Icon, tone, children, ...rest }: ButtonProps) {
  return (
    <button type={rest.onClick ? 'button' : 'submit'} class={`button ${tone ?? ''}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  onInput(value: string): void;
}

export function TextField({ label, onInput, ...rest }: TextFieldProps) {
  return (
    <label class="labelled">
      <span>{label}</span>
      <input class="field" spellcheck={false} onInput={(event) => onInput(event.currentTarget.value)} {...rest} />
    </label>
  );
}

interface TabsProps<Name> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly selected: Signal<Name>;
}

export function Tabs<Name extends string>({ label, names, selected }: TabsProps<Name>) {
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={moveFocus('ArrowLeft', 'ArrowRight', '[role=tab]')}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={selected.value === name}
          onClick={() => {
            selected.value = name;
          }}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

/** A key handler that moves the focus among the elements that match `selector`. */
export function moveFocus(backKey: string, forwardKey: string, selector: string) {
  return (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    if (event.key !== backKey && event.key !== forwardKey) return;
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
    const current = items.findIndex((item) => item.matches(':focus'));
    items[current + (event.key === backKey ? -1 : 1)]?.focus();
    event.preventDefault();
  };
}

export const moveAmongRows = moveFocus('ArrowUp', 'ArrowDown', '.row');

export function Empty(props: { icon: LucideIcon; title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <props.icon />
      <h3>{props.title}</h3>
      {props.children}
    </div>
  );
}

interface BannerProps {
  readonly icon: LucideIcon;
  readonly tone: 'error' | 'warning';
  readonly action?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Banner({ icon: Icon, tone, action, children }: BannerProps) {
  return (
    <div class={`banner ${tone}`} role="alert">
      <Icon />
      <p>{children}</p>
      {action}
    </div>
  );
}
