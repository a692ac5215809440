/** A fault that the user can mend. Its message is one clear line, shown without a stack trace. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

export function messageOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    // A plugin can throw anything, such as an object without a prototype.
    return 'something that cannot be shown as text';
  }
}

const BIND_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'permission denied',
};

export function cannotListen(address: string, error: { code?: string; message: string }): UserError {
  return new UserError(`cannot listen on ${address}: ${BIND_FAILURES[error.code ?? ''] ?? error.message}`);
}
