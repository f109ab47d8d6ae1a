/** HTML or SVG that is safe to insert as it is. Only the `markup` tag makes it. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(100 * content) / 100);
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (character) => ENTITIES[character]);
  return content.map(render).join('');
}

/**
 * A template tag that escapes every string put into it, so that users' text stays text.
 * Numbers are coordinates, and are rounded to two decimals; format any other number first.
 */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, k) => source + render(contents[k - 1]) + part));
}

/** XML has no way to write a control character. */
export const xmlText = (text: string) => text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD');
