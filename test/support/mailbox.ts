import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback. */
export async function startMailbox() {
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData(stream, { envelope }, done) {
      void text(stream).then((raw) => {
        if (mailbox.refuseNext-- > 0)
          return done(Object.assign(new Error('Later'), { responseCode: 451 }));
        mailbox.mails.push({ to: envelope.rcptTo.map(({ address }) => address), raw });
        done();
      });
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const mailbox = {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    mails: [] as { to: string[]; raw: string }[],
    refuseNext: 0,
    to: (address: string) => mailbox.mails.filter(({ to }) => to.includes(address)),
    close: () => new Promise((resolve) => server.close(resolve)),
  };
  return mailbox;
}
