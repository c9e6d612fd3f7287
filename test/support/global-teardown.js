export default async function globalTeardown() {
  if (!globalThis.testPostgres) return;
  await globalThis.testPostgres.stop();
  // Watch mode sets up again in this process, and must not find the stopped server's address.
  delete globalThis.testPostgres;
  delete process.env.TEST_DATABASE_URL;
}
