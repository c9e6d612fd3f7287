export const REQUEST_TIMEOUT_SECONDS = 15;

/** A request that gives up in time and takes its token to no other address. */
export const fetchOnce = (url: URL, headers: Record<string, string>) =>
  fetch(url, {
    headers: { accept: 'application/json', ...headers },
    redirect: 'manual',
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_SECONDS * 1000),
  });

/** The fields of a JSON reply; none when it is anything else. */
export async function fieldsOf(response: Response): Promise<Record<string, unknown>> {
  return { ...((await response.json().catch(() => null)) as object | null) };
}
