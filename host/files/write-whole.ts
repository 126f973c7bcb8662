import fs from 'node:fs';
import { messageOf, UserError } from '../../core/errors';

/** Runs a file operation. A failure becomes a `UserError` that names the action and the file. */
export function attempt(action: string, file: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new UserError(`Cannot ${action} ${file}: ${messageOf(error)}.`);
  }
}

/** Replaces a file in one step, so that a failure leaves the old one as it was. Throws a `UserError`. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${process.pid}.tmp`;
  attempt('write', file, () => {
    try {
      fs.writeFileSync(temporary, content);
      fs.renameSync(temporary, file);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}
