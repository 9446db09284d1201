import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { inputError } from '../base/errors.ts';
import { bundled } from '../base/package.ts';
import { Attachments } from './attachments.ts';

/** A file's contents, with the name that messages should give it. */
export interface FileData {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A path, `-` for standard input, or the contents themselves. */
export type Source = string | FileData;

/** One of the things that a result was computed from. */
export interface InputRecord {
  readonly role: string;
  readonly name: string;
  readonly sha256: string;
}

export function isSource(given: unknown): given is Source {
  return typeof given === 'string' || (given as Partial<FileData> | null)?.bytes instanceof Uint8Array;
}

export function nameOf(source: Source): string {
  return typeof source !== 'string' ? source.name : source === '-' ? 'stdin' : source;
}

/** A path written inside a file is relative to that file. */
export function beside(source: Source | undefined, path: string): string {
  return typeof source === 'string' && source !== '-' && !isAbsolute(path) ? join(dirname(source), path) : path;
}

const CHUNK_BYTES = 65_536;

const READ_PROBLEMS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'there is no such file; check the path',
  EISDIR: 'this is a folder; name a file in it',
  EACCES: 'the file may not be read; check its permissions',
};

const isBundled = (path: string): boolean =>
  /^(models|curves|scenarios|examples)[\\/]/.test(relative(bundled(), resolve(bundled(), path)));

/** Everything that one job reads comes through here, to be hashed. It also gathers the job's warnings. */
export class Intake {
  readonly inputs: InputRecord[] = [];
  readonly warnings: string[] = [];
  /** The files on disk that were read. */
  readonly paths: string[] = [];
  private subject = '';
  private attachments = new Attachments<FileData>();

  /** With `bundledOnly`, paths start at the package's root, and none outside its data folders is opened. */
  constructor(private readonly bundledOnly = false) {}

  /** A path outside the bundled folders then leads to one of these, if it has that name. */
  attach(files: readonly FileData[]): void {
    this.attachments = new Attachments(files);
  }

  finds(path: string): boolean {
    return this.attached(path) !== undefined || (!this.bundledOnly && existsSync(path));
  }

  warn(...messages: readonly string[]): void {
    for (const message of messages.map((own) => this.subject + own))
      if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Runs `action`, and puts this name before each of its warnings. */
  async about<T>(name: string, action: () => T | Promise<T>): Promise<T> {
    this.subject = `${name}: `;
    try {
      return await action();
    } finally {
      this.subject = '';
    }
  }

  /** A file's first bytes, with no record. It is nothing for a pipe, which can be read only once, or for what cannot be read. */
  async peek(given: Source): Promise<Uint8Array> {
    const source = this.attached(given) ?? given;
    if (typeof source !== 'string') return source.bytes.subarray(0, CHUNK_BYTES);
    this.checkAllowed(source);
    const path = this.located(source);
    try {
      // Not by stream/consumers, which detaches a buffer: from then on V8 checks for that at each use of a typed array.
      if (source !== '-' && (await stat(path)).isFile())
        return Buffer.concat(await createReadStream(path, { end: CHUNK_BYTES - 1 }).toArray());
    } catch {
      // Whoever reads the file next says what is wrong with it.
    }
    return new Uint8Array();
  }

  /** Notes an input that came as a value, not a file. */
  note(role: string, name: string, value: unknown): void {
    const text = JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
    this.record({ role, name, sha256: createHash('sha256').update(text).digest('hex') });
  }

  async *chunks(role: string, source: Source, name = nameOf(source)): AsyncGenerator<Uint8Array> {
    const hash = createHash('sha256');
    try {
      for await (const chunk of this.open(this.attached(source) ?? source)) {
        hash.update(chunk);
        for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
      }
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw code ? inputError(name, READ_PROBLEMS[code] ?? `the file cannot be read (${code}); check the path`) : error;
    }
    this.record({ role, name, sha256: hash.digest('hex') });
  }

  checkAllowed(path: string): void {
    if (this.bundledOnly && !isBundled(path) && !this.attached(path))
      throw inputError(path, 'the server reads no files but its bundled ones; send the contents instead');
  }

  private attached(source: Source): FileData | undefined {
    return typeof source === 'string' && !isBundled(source) ? this.attachments.find(source) : undefined;
  }

  private located(path: string): string {
    return this.bundledOnly ? resolve(bundled(), path) : path;
  }

  private record(input: InputRecord): void {
    if (!this.inputs.some(({ role, sha256 }) => role === input.role && sha256 === input.sha256))
      this.inputs.push(input);
  }

  private open(source: Source): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
    if (typeof source !== 'string') {
      return Array.from({ length: Math.ceil(source.bytes.length / CHUNK_BYTES) }, (_, i) =>
        source.bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES),
      );
    }
    this.checkAllowed(source);
    const path = this.located(source);
    if (source === '-') return process.stdin;
    this.paths.push(resolve(path));
    return createReadStream(path, { highWaterMark: 16 * CHUNK_BYTES });
  }
}
