// `connect` has COUNT messages echoed and prints how many came back intact; `listen` echoes.
import { systemHost } from '../../runtime/host/system/system-host.ts';
import { sctpTransport } from '../../runtime/protocols/ss7/transport/sctp.ts';

const [role, count] = [process.argv[2], Number(process.argv[3])];
const IN_FLIGHT = 20;
const ECHO = { address: '127.0.0.1', port: 7 };
const transport = sctpTransport(systemHost, {
  bind: systemHost.network.bindDatagram,
  udpPort: 9899,
  localUdpPort: 9900,
});
const numbered = (index) => Buffer.alloc(index % 100 === 0 ? 4000 : 150, `${index} `);

if (role === 'listen') {
  await transport.listen(ECHO, (pipe) =>
    pipe.read({
      message: (bytes) => pipe.send(bytes),
      closed: (error) => console.log(`closed: ${error ?? 'in order'}`),
    }),
  );
} else {
  const pipe = await transport.connect(ECHO);
  const startedAt = Date.now();
  let [sent, back, intact] = [0, 0, 0];
  const next = () => sent < count && pipe.send(numbered(sent++), 1);
  pipe.read({
    message(bytes) {
      if (bytes.equals(numbered(back++))) intact++;
      if (back === count) pipe.close();
      else next();
    },
    closed: (error) => console.log(`${intact} intact in ${Date.now() - startedAt} ms, closed: ${error ?? 'in order'}`),
  });
  for (let index = 0; index < IN_FLIGHT; index++) next();
}
