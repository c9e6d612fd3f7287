import { clerkMiddleware } from '@clerk/nextjs/server';
import { ROUTES } from '@/routes';

/** Every other route needs a session, also one that is added later. */
const PUBLIC_ROUTES = [
  /^\/$/,
  /^\/sign-in(\/|$)/,
  /^\/sign-up(\/|$)/,
  /^\/(icon\.svg|favicon\.ico)$/,
];

export const proxy = clerkMiddleware(
  async (auth, { nextUrl }) => {
    if (!PUBLIC_ROUTES.some((route) => route.test(nextUrl.pathname))) await auth.protect();
  },
  { signInUrl: ROUTES.signIn, signUpUrl: ROUTES.signUp },
);

export const config = { matcher: '/((?!_next/static/).*)' };
