/** A file's content, in pieces that are made as they are asked for. Text is to be written as UTF-8. */
export type FileContent = () => Iterable<string | Uint8Array>;
