import { printable } from '../sdk/index.js';

/** A command's answer. It may quote a file, whose text must not command the terminal. */
export function print(text: string): void {
  console.log(printable(text));
}
