'use client';

export default function ErrorPage() {
  return (
    <main className="centered">
      <div className="empty card" role="alert">
        <h1>This page did not load</h1>
        <p>Your tasks are safe. It usually helps to try again in a moment.</p>
        <button className="button primary" onClick={() => location.reload()}>
          Try again
        </button>
      </div>
    </main>
  );
}
