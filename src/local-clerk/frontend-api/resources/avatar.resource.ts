import type { User } from '../../state/records.js';

const COLOR = '#6c63e8';

/** Clerk's image service draws a default picture. This one travels in its own address. */
export function avatarOf(...names: (string | null)[]) {
  const initials = names.map((name) => /[\p{L}\p{N}]/u.exec(name ?? '')?.[0]).join('');
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40"><path d="M0 0h40v40H0z" fill="${COLOR}"/>` +
    `<text x="20" y="26" text-anchor="middle" font-family="sans-serif" font-size="17" fill="#fff">${initials.toUpperCase()}</text></svg>`;
  const image_url = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  return { image_url, has_image: false };
}

export const userAvatar = ({ firstName, lastName, email }: User) =>
  avatarOf(firstName || email, lastName);
