import { ClerkError } from '../clerk.error.js';
import { matchesDigest } from '../model/password.digest.js';
import type { User } from '../state/records.js';

export const MIN_PASSWORD_LENGTH = 8;

export function checkPassword(user: User, password: string, param = 'password'): void {
  if (matchesDigest(password, user.passwordDigest)) return;
  throw new ClerkError(422, 'form_password_incorrect', 'That password is not right.', param);
}

export function checkNewPassword(password: string, param = 'password'): void {
  if (password.length >= MIN_PASSWORD_LENGTH) return;
  const message = `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`;
  throw new ClerkError(422, 'form_password_length_too_short', message, param);
}
