import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { randomId } from '../blobNames.js';
import { codeOf, storageErrors } from '../errors.js';

/** Such a name is in use for a moment only, and its maker copes when it is deleted early. */
const TEMPORARY = /^[0-9a-f]{16}\.searchable-tmp$/;
/** What systems answer that cannot sync a folder. */
const CANNOT_SYNC = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP'];

/** Durable operations on the files of one folder, which is made when it is first written to. */
export class Folder {
  constructor(readonly path: string) {}

  pathOf(name: string): string {
    return join(this.path, name);
  }

  temporaryPath(): string {
    fs.mkdirSync(this.path, { recursive: true });
    return this.pathOf(`${randomId()}.searchable-tmp`);
  }

  async list(): Promise<string[]> {
    return (await this.unlessMissing('list', '', () => fs.promises.readdir(this.path))) ?? [];
  }

  read(name: string): Promise<Buffer | undefined> {
    return this.unlessMissing('read', name, () => fs.promises.readFile(this.pathOf(name)));
  }

  /** Makes a new file. When that fails, the part that was written is removed. */
  async write(name: string, content: Uint8Array | Iterable<Uint8Array>): Promise<void> {
    const path = this.pathOf(name);
    try {
      const made = await fs.promises.mkdir(this.path, { recursive: true });
      if (made !== undefined) await syncFolder(dirname(made));
      const file = await fs.promises.open(path, 'wx');
      try {
        await fs.promises.writeFile(file, content);
        await file.sync();
      } catch (error) {
        await fs.promises.unlink(path).catch(() => undefined);
        throw error;
      } finally {
        await file.close();
      }
      await syncFolder(this.path);
    } catch (error) {
      throw storageErrors.failed('write', path, error);
    }
  }

  /** Gives a small file this text, whole or not at all, unless it exists. Returns the text that it has then. */
  writeOnce(name: string, text: string): string {
    const path = this.pathOf(name);
    try {
      while (!fs.existsSync(path)) {
        const temporary = this.temporaryPath();
        try {
          fs.writeFileSync(temporary, text, { flush: true });
          linkOrCopy(temporary, path);
        } catch (error) {
          if (!['EEXIST', 'ENOENT'].includes(codeOf(error))) throw error;
          if (fs.lstatSync(path, { throwIfNoEntry: false })) break;
        } finally {
          fs.rmSync(temporary, { force: true });
        }
      }
      return fs.readFileSync(path, 'utf8');
    } catch (error) {
      throw storageErrors.failed('write', path, error);
    }
  }

  /** Returns false when there is no file `from`. Of several processes that rename one file, only one finds it. */
  async rename(from: string, to: string): Promise<boolean> {
    const move = () => fs.promises.rename(this.pathOf(from), this.pathOf(to)).then(() => true);
    if (!(await this.unlessMissing('rename', from, move))) return false;
    await this.sync();
    return true;
  }

  async sync(): Promise<void> {
    await this.unlessMissing('sync', '', () => syncFolder(this.path));
  }

  async delete(names: readonly string[]): Promise<void> {
    for (const name of names) await this.unlessMissing('delete', name, () => fs.promises.unlink(this.pathOf(name)));
  }

  private async unlessMissing<Result>(doing: string, name: string, work: () => Promise<Result>) {
    try {
      return await work();
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw storageErrors.failed(doing, this.pathOf(name), error);
    }
  }
}

export function isTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    // Some file systems have no hard links.
    if (!['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR'].includes(codeOf(error))) throw error;
    fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL);
  }
}

async function syncFolder(path: string): Promise<void> {
  let folder: fs.promises.FileHandle | undefined;
  try {
    folder = await fs.promises.open(path, 'r');
    await folder.sync();
  } catch (error) {
    if (!CANNOT_SYNC.includes(codeOf(error))) throw error;
  } finally {
    await folder?.close();
  }
}
