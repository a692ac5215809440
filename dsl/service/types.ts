import type { TextEdit } from '../diagnostic.ts';
import type { Location } from '../program.ts';

/** Lines and columns count from 1. */
export type Position = Pick<Location, 'file' | 'line' | 'column'>;

export type CompletionKind = 'keyword' | 'feature' | 'parameter' | 'field' | 'value' | 'list' | 'script' | 'point';

export interface Completion {
  readonly label: string;
  readonly kind: CompletionKind;
  readonly detail?: string;
  /** Markdown. */
  readonly documentation?: string;
  /** In the snippet syntax of LSP and Monaco. Unset if the label is inserted as it is. */
  readonly snippet?: string;
  /** Whether it leaves the cursor where there is more to complete. */
  readonly continues?: boolean;
}

export interface Completions {
  /** What an item replaces. */
  readonly location: Location;
  /** The most likely first. */
  readonly items: readonly Completion[];
}

export interface Hover {
  readonly location: Location;
  readonly markdown: string;
}

export interface OutlineItem {
  readonly name: string;
  readonly kind: 'plan' | 'block' | 'script';
  readonly location: Location;
  readonly nameLocation: Location;
  readonly children: readonly OutlineItem[];
}

/** `line` stays in view; the lines after it, up to and including `endLine`, fold away. */
export interface Fold {
  readonly line: number;
  readonly endLine: number;
  readonly comment?: boolean;
}

export interface Refusal {
  readonly problem: string;
}

export type RenameTarget = { readonly location: Location; readonly name: string } | Refusal;
export type Renaming = { readonly edits: readonly TextEdit[] } | Refusal;

export const COMPLETION_TRIGGERS = ['.', '"', ' ', '{'];
