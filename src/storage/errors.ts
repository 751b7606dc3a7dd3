import { messageOf, SearchError } from '../errors.js';

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: 'Free some space on its disk.',
  EDQUOT: 'Free some space on its disk.',
  EMFILE: 'Raise the limit of open files.',
  ENOTDIR: 'Give fileStorage the path of a folder.',
  EEXIST: 'Give fileStorage the path of a folder.',
};

export const storageErrors = {
  failed: (doing: string, path: string, cause: unknown) =>
    cause instanceof SearchError
      ? cause
      : new SearchError(
          'STORAGE_FAILED',
          `Could not ${doing} '${path}' (${messageOf(cause)}). ` +
            (REMEDIES[codeOf(cause)] ?? 'Check the disk, and that this process may read and write the folder.'),
          { cause },
        ),
};

/** The code of a system error, such as 'ENOENT'. */
export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}
