import fs from 'node:fs';
import { errors } from '../../errors.js';
import { storageErrors } from '../errors.js';

/** What reading by position needs of a file. */
export interface ReadableFile {
  readonly size: number;
  /** Fills the first `length` of `into`. Returns false when the file ends before that. */
  read(into: Uint8Array, length: number, position: number): boolean;
}

export function readFully(descriptor: number, into: Uint8Array, length: number, position: number): boolean {
  for (let done = 0; done < length;) {
    const count = fs.readSync(descriptor, into, done, length - done, position + done);
    if (count === 0) return false;
    done += count;
  }
  return true;
}

/** A file's descriptor, kept apart from the file so that it can be closed after the file is garbage. */
export class Descriptor {
  private holders = 1;
  private abandoned = false;

  constructor(
    private readonly value: number,
    private readonly open: Set<Descriptor>,
  ) {
    open.add(this);
  }

  /** The system gives a closed descriptor's number to the next file, so it must not be used again. */
  get number(): number {
    if (this.holders === 0) throw errors.closed('The index');
    return this.value;
  }

  /** Puts off closing until the returned function is called. */
  hold(): () => void {
    void this.number;
    this.holders++;
    return () => this.release();
  }

  close(): void {
    if (this.abandoned) return;
    this.abandoned = true;
    this.open.delete(this);
    this.release();
  }

  private release(): void {
    // Closing a large deleted file frees its blocks, which is too slow for the event loop.
    if (--this.holders === 0) fs.close(this.value, () => undefined);
  }
}

const unreachable = new FinalizationRegistry<Descriptor>(descriptor => descriptor.close());

/** A file that is closed by `close`, with its storage, or when no snapshot refers to it any more. */
export class OpenFile implements ReadableFile {
  constructor(
    readonly descriptor: Descriptor,
    private readonly path: string,
    public size: number,
  ) {
    unreachable.register(this, descriptor);
  }

  read(into: Uint8Array, length: number, position: number): boolean {
    try {
      return readFully(this.descriptor.number, into, length, position);
    } catch (error) {
      throw storageErrors.failed('read', this.path, error);
    }
  }

  /** When it throws, `size` is as before. */
  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(this.descriptor.number, bytes, done, bytes.length - done, this.size + done);
    }
    this.size += bytes.length;
  }

  close(): void {
    this.descriptor.close();
  }
}
