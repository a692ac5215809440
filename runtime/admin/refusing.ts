import { UserError } from '../host/errors.ts';
import { HttpError } from './route.ts';

/** Answers a `UserError` from `action` with `status`: the fault is the caller's. */
export async function refusing<Result>(status: number, action: () => Result): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof UserError ? new HttpError(status, error.message) : error;
  }
}
