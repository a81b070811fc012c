import type { Problem } from '../errors.js';
import type { Cancel } from './clock.js';
import type { ProjectInfo } from './projects.js';
import type { DocumentValue } from './yaml.js';

/** What a file can hold. `null` is a key with nothing after it; an undefined member is left out. */
export type PlainValue =
  | string
  | number
  | boolean
  | null
  | readonly PlainValue[]
  | { readonly [key: string]: PlainValue | undefined };

/** Keys, in any letter case, and indices from 0. One value counts as a list of one. */
export type DocumentPlace = DocumentValue['place'];

/** Each applies to the file as the changes before it have left it. */
export type DocumentChange =
  /** A missing key is added, with the maps that lead to it: `after` another key, or last. */
  | { readonly set: DocumentPlace; readonly value: PlainValue; readonly after?: string }
  /** Into a list, which is made if need be. By default at its end. */
  | { readonly insert: DocumentPlace; readonly value: PlainValue; readonly index?: number }
  /** A key or an item, with the comments that touch it from above. It need not be there. */
  | { readonly remove: DocumentPlace }
  /** An item, with its comments, so that it comes to have `index`. */
  | { readonly move: DocumentPlace; readonly index: number }
  /** An item as it is written. By default to the end of its list. */
  | { readonly copy: DocumentPlace; readonly index?: number }
  /** The whole file: the only change that a format such as CSV takes. */
  | { readonly text: string };

export interface DocumentEdit {
  /** For the history, such as `renamed cue 3`. */
  readonly summary: string;
  readonly changes: readonly DocumentChange[];
  /** That of the document which the changes were made for. If the file has another, they are refused. */
  readonly revision?: string;
}

export interface ShowDocument {
  /** Relative to the show folder, with `/`. */
  readonly file: string;
  /** Differs whenever its bytes do. Empty while there is no such file. */
  readonly revision: string;
  /** Undefined for a file that is missing, cannot be parsed, or is neither YAML nor a config. */
  readonly top: DocumentValue | undefined;
  /** What is wrong with its syntax or, if a plugin keeps it, with its content. */
  readonly problems: readonly Problem[];
}

export interface DocumentEntry {
  readonly file: string;
  /** `show` and `config` for the configs; else its usual name, such as `project.yaml`. */
  readonly role: string;
  /** Its project's base. */
  readonly project?: string;
}

/** A file as it was before an edit. */
export interface DocumentVersion {
  readonly id: number;
  readonly file: string;
  /** When it was replaced, in milliseconds since 1970. */
  readonly time: number;
  /** Of the edit that replaced it. */
  readonly summary: string;
}

export interface DocumentOutcome {
  /** In `check`, it may be one that failed to load. */
  readonly project: ProjectInfo;
  readonly file: string;
  readonly problems: readonly Problem[];
}

export interface DocumentReading extends Omit<DocumentOutcome, 'problems'> {
  /** What can be read in two ways, such as the list `[1,5, 2]`. It was read as plain YAML. */
  readonly doubts: readonly Problem[];
  /** Set for an edit. Call it if only a whole `periphon check`, which takes longer, can judge it. */
  readonly checkShow?: () => void;
}

/** A YAML file that a plugin reads from each project's folder. */
export interface DocumentKeeper<Content> {
  /** Such as `cues.yaml`. It may also end in `.yml`. */
  readonly name: string;
  /**
   * Called once its project is loaded, when the file has changed, and before an edit is saved. It
   * changes nothing, and refuses by giving `problems`. Await `giveWay()` between items.
   */
  read(
    top: DocumentValue,
    reading: DocumentReading,
  ): Promise<{ readonly content?: Content; readonly problems: readonly Problem[] }>;
  /**
   * What `read` made is now the file's. It is undefined if there is no file, or there are problems,
   * which are the keeper's to report. The first call comes before the project's first block.
   */
  adopt(content: Content | undefined, outcome: DocumentOutcome): void;
}

/**
 * The text files of the show, named from its folder. Parsing and saving happen on another thread,
 * one edit after another. A refusal is a `UserError`, and leaves the file and the show as they were.
 * A render keeps its edits to itself.
 */
export interface Documents {
  /** Call it in `hooks`. */
  keep<Content>(keeper: DocumentKeeper<Content>): void;
  /** `rule` is asked before any edit, undo, redo or restore is saved. It refuses by throwing a `UserError`. */
  guard(rule: () => void): void;
  /** The show's config and the files of each loaded project, with those that it could have. */
  list(): DocumentEntry[];
  read(file: string): Promise<ShowDocument>;
  /**
   * Changes as few characters as it can, unless `periphon check` would find a new error. When it
   * resolves, the file is saved and the show has taken it up. A function is called at its turn,
   * with the file as it then is.
   */
  edit(
    file: string,
    edit: DocumentEdit | ((document: ShowDocument) => DocumentEdit),
  ): Promise<ShowDocument>;
  /** The summaries of the edits that `undo` and `redo` would take back and make again. */
  readonly next: { readonly undo?: string; readonly redo?: string };
  /** Each is refused if the file has since been changed by hand. */
  undo(): Promise<ShowDocument>;
  redo(): Promise<ShowDocument>;
  /** The earlier versions that are kept, newest first. They outlast the host. */
  history(): Promise<DocumentVersion[]>;
  /** An edit like any other, so it can be undone. */
  restore(id: number): Promise<ShowDocument>;
  /** Told of each edit, and when a reload finds that a file which was read has changed. */
  subscribe(listener: (document: ShowDocument) => void): Cancel;
}
