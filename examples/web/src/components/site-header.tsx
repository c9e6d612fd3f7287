'use client';

import { OrganizationSwitcher, Show, UserButton } from '@clerk/nextjs';
import Link from 'next/link';
import { ROUTES } from '@/routes';
import { Icon } from './icon';

export function SiteHeader() {
  return (
    <header className="site-header">
      <Link className="brand" href={ROUTES.home} prefetch={false}>
        <span className="brand-mark">
          <Icon name="check" />
        </span>
        Docket
      </Link>
      <nav aria-label="Account">
        <Show when="signed-out">
          <Link className="button" href={ROUTES.signIn} prefetch={false}>
            Sign in
          </Link>
        </Show>
        <Show when="signed-in">
          <OrganizationSwitcher />
          <UserButton />
        </Show>
      </nav>
    </header>
  );
}
