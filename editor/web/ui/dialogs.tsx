import { signal, useSignal } from '@preact/signals';
import { CircleAlert, CircleCheck } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from './controls.tsx';

interface Question {
  readonly title: string;
  readonly text?: string;
  readonly action: string;
  readonly danger?: boolean;
  /** Without it, the question is one of yes or no. */
  readonly input?: { readonly label: string; readonly value: string; problem(value: string): string | undefined };
}

const TOAST_MS = 5000;
const openDialog = signal<ComponentChildren>();
const toast = signal<{ text: string; failed: boolean }>();
let toastTimer: number | undefined;

export function showDialog(content: ComponentChildren): void {
  openDialog.value = content;
}

export function closeDialog(): void {
  // Closing it before it is removed gives the focus back to where it was.
  document.querySelector('dialog')?.close();
  openDialog.value = undefined;
}

/** Resolves to what was typed, or to nothing if the user backs out. */
export function ask(question: Question): Promise<string | undefined> {
  return new Promise((resolve) => showDialog(<QuestionDialog question={question} answer={resolve} />));
}

export async function confirmed(question: Question): Promise<boolean> {
  return (await ask(question)) !== undefined;
}

export function notify(outcome: string | Error): void {
  toast.value = outcome instanceof Error ? { text: outcome.message, failed: true } : { text: outcome, failed: false };
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => {
    toast.value = undefined;
  }, TOAST_MS);
}

export function Dialog(props: { label: string; children: ComponentChildren; onCancel?(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="dialog" aria-label={props.label} onCancel={props.onCancel ?? closeDialog}>
      {props.children}
    </dialog>
  );
}

function QuestionDialog({ question, answer }: { question: Question; answer(value: string | undefined): void }) {
  const { title, text, action, danger, input } = question;
  const value = useSignal(input?.value ?? '');
  const problem = useSignal<string>();
  const finish = (result?: string) => {
    closeDialog();
    answer(result);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    problem.value = input?.problem(value.value.trim());
    if (!problem.value) finish(value.value.trim());
  };
  return (
    <Dialog label={title} onCancel={() => finish()}>
      <form onSubmit={submit}>
        <h2>{title}</h2>
        {text && <p class="muted">{text}</p>}
        {input && (
          <input
            class="field"
            aria-label={input.label}
            spellcheck={false}
            value={value}
            onInput={(event) => {
              value.value = event.currentTarget.value;
            }}
          />
        )}
        {problem.value && (
          <p class="error" role="alert">
            {problem}
          </p>
        )}
        <footer>
          <Button onClick={() => finish()}>Cancel</Button>
          <Button tone={danger ? 'danger' : 'primary'}>{action}</Button>
        </footer>
      </form>
    </Dialog>
  );
}

export function Overlays() {
  return (
    <>
      {openDialog.value}
      <div role="status">
        {toast.value && (
          <div class="toast">
            {toast.value.failed ? <CircleAlert class="error" /> : <CircleCheck class="good" />}
            {toast.value.text}
          </div>
        )}
      </div>
    </>
  );
}
