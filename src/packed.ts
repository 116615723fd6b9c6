import { deflateRawSync, inflateRawSync } from "node:zlib";

/** A value as compressed JSON. It is a fraction of the size, and holds on to no text that it was cut from. */
export type Packed<T> = Uint8Array & { holds?: T };

/** Copied, since zlib's result is a view of a far larger buffer. */
export const pack = <T>(value: T): Packed<T> => new Uint8Array(deflateRawSync(JSON.stringify(value), { level: 3 }));

export const unpack = <T>(packed: Packed<T>): T => JSON.parse(inflateRawSync(packed).toString()) as T;

export function* unpackEach<T>(all: Packed<T>[]): Generator<T> {
  for (const packed of all) yield unpack(packed);
}
