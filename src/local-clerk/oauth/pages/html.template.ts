/** Markup that is safe to send. Only `html` makes it. */
class Html {
  constructor(readonly markup: string) {}
}

export type { Html };

type Part = Html | string | false | null | undefined | readonly Part[];

function render(part: Part): string {
  if (!part) return '';
  if (part instanceof Html) return part.markup;
  if (typeof part !== 'string') return part.map(render).join('');
  return part.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every string is escaped. */
export const html = (literals: TemplateStringsArray, ...parts: Part[]) =>
  new Html(literals.map((literal, index) => literal + render(parts[index])).join(''));
