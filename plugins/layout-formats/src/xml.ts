import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { LIMITS, toProblem, UserError, type Origin } from 'periphon/sdk';
import { expectAtMostOf, SourceText } from './source.js';

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly origin: Origin;
}

/** The parser's ordered form: one key for the tag, whose value lists the children. */
type ParsedNode = Readonly<Record<string | symbol, unknown>>;

const ATTRIBUTES = ':@';
const TEXT = '#text';
/** Elements, attributes and entities: about twice what a speaker on every channel takes. */
const MOST_PARTS = 40_000;
const MOST_CHARACTERS = 2 ** 20;

function toElements(nodes: readonly ParsedNode[], source: SourceText): XmlElement[] {
  return nodes.flatMap((node) => {
    const tag = Object.keys(node).find((key) => key !== ATTRIBUTES);
    if (tag === undefined || tag === TEXT) return [];
    const inner = node[tag] as ParsedNode[];
    const place = node[XMLParser.getMetaDataSymbol() as symbol] as { startIndex?: number };
    return {
      tag,
      attributes: (node[ATTRIBUTES] ?? {}) as XmlElement['attributes'],
      children: toElements(inner, source),
      text: inner.map((child) => child[TEXT] ?? '').join(''),
      origin: source.offset(place.startIndex ?? 0),
    };
  });
}

/** The root element, with a line on every element. */
export function parseXml(text: string, file: string): XmlElement {
  if (text.length > MOST_CHARACTERS) {
    throw new UserError('the file is too large', 'The limit is 1 MB. Is it the right file?');
  }
  expectAtMostOf(text, /[<=&]/g, MOST_PARTS, 'tags and attributes');
  const source = new SourceText(text, file);
  const refusal = (cause: string, origin: Origin): UserError =>
    new UserError(`this is not valid XML: ${cause}`, 'Mend it, or save the file again.', origin);
  // The validator refuses blank lines before the declaration, which do no harm.
  const verdict = XMLValidator.validate(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1'));
  if (verdict !== true) {
    const cutShort = verdict.err.msg.startsWith("Invalid '[");
    if (cutShort) throw refusal('it ends before its elements are closed', { file });
    throw refusal(verdict.err.msg.replace(/\.$/, ''), source.line(verdict.err.line));
  }
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignoreDeclaration: true,
    ignorePiTags: true,
    removeNSPrefix: true,
    parseTagValue: false,
    htmlEntities: true,
    maxNestedTags: LIMITS.nesting,
  });
  try {
    return toElements(parser.parse(text) as ParsedNode[], source)[0];
  } catch (error) {
    throw refusal(toProblem(error).message, { file });
  }
}

export function childOf(element: XmlElement | undefined, tag: string): XmlElement | undefined {
  return element?.children.find((child) => child.tag === tag);
}

/** `owner` names the element in the error. */
export function expectChild(element: XmlElement, tag: string, owner: string): XmlElement {
  const child = childOf(element, tag);
  if (child) return child;
  throw new UserError(
    `${owner} has no <${tag}>`,
    `Add one inside <${element.tag}>.`,
    element.origin,
  );
}
