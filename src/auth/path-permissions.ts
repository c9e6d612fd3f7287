export interface PathPermissionOptions {
  /** Left out of the permission's name. `/api` by default. */
  prefix?: string;
  /** The paths that are covered, each with all below it. The prefix by default. */
  include?: string[];
  /** The paths that are exempt, each with all below it. */
  exclude?: string[];
}

const DEFAULT_FEATURE = 'default';
const PARAMETER = /[:*{}]/;

/** The permission that a route's template spells, or undefined if the route is not covered. */
export function permissionForRoute(
  template: string,
  { prefix = '/api', include = [prefix], exclude = [] }: PathPermissionOptions,
): string | undefined {
  const segments = segmentsOf(template);
  const isUnder = (path: string) =>
    segmentsOf(path).every((name, index) => name === segments[index]);
  if (!include.some(isUnder) || exclude.some(isUnder)) return undefined;

  const [first = 'index', ...rest] = segments.slice(
    isUnder(prefix) ? segmentsOf(prefix).length : 0,
  );
  return rest.length === 0 ? `org:${DEFAULT_FEATURE}:${first}` : `org:${first}:${rest.join('_')}`;
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '' && !PARAMETER.test(segment));
}
