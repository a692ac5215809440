import { keysMatching } from '../plan-table.ts';
import { KEY_PARTS, type KeyPart, type SelectionKey } from '../selection-key.ts';
import type { ProjectImage } from './image.ts';
import { findText } from './packed-texts.ts';

interface Node<Scope> {
  readonly children: Map<string, Node<Scope>>;
  scope: Scope | undefined;
}

/** Finds the scope of a key with one look-up for each of the key's fields that the project names at all. */
export class ScopeIndex<Scope> {
  private readonly parts: readonly KeyPart[];
  private readonly root = createNode<Scope>();
  private readonly byMatches = new Map<string, Scope>();

  /** `create` gets the project's keys that match, from the most specific. */
  constructor(
    private readonly image: Pick<ProjectImage, 'planKeys' | 'keyValues'>,
    private readonly create: (key: SelectionKey, matches: readonly string[]) => Scope,
  ) {
    this.parts = KEY_PARTS.filter((part) => image.keyValues[part].size > Number(image.keyValues[part].has('')));
  }

  scopeFor(key: SelectionKey): Scope {
    let node = this.root;
    for (const part of this.parts) node = node.children.get(key[part]) ?? this.childOf(node, part, key[part]);
    node.scope ??= this.resolve(key);
    return node.scope;
  }

  /** A value that no key names selects what the empty one does, and so takes no room. */
  private childOf({ children }: Node<Scope>, part: KeyPart, value: string): Node<Scope> {
    const named = this.image.keyValues[part].has(value) ? value : '';
    let child = children.get(named);
    if (!child) {
      child = createNode();
      children.set(named, child);
    }
    return child;
  }

  private resolve(key: SelectionKey): Scope {
    const matches = keysMatching(key).filter((id) => findText(this.image.planKeys, id) >= 0);
    const signature = JSON.stringify(matches);
    const scope = this.byMatches.get(signature) ?? this.create(key, matches);
    this.byMatches.set(signature, scope);
    return scope;
  }
}

function createNode<Scope>(): Node<Scope> {
  return { children: new Map(), scope: undefined };
}
