import type { SipConfig } from '../adapters/sip/config.ts';
import { parseLinkAddress, type Ss7Config } from '../adapters/ss7/config.ts';
import { formatEndpoint } from '../host/endpoint.ts';
import { UserError } from '../host/errors.ts';
import type { GatewayConfig } from '../project/gateway-config.ts';
import { parseTransportAddress } from '../protocols/sip/transport/flow.ts';

/** Wide enough that 5060 and 5061 of one worker never meet the ports of the next. */
const PORT_STEP = 100;
const MAX_NODE_ID = 255;

/**
 * The configuration of one of several workers. Each is a whole node, with ports of its own: a transaction, a dialog and
 * a dialogue live in one process, and the kernel would spread a shared port's messages without regard to them.
 */
export function workerConfig(config: GatewayConfig, index: number): GatewayConfig {
  const id = config.node.id + index;
  if (id > MAX_NODE_ID)
    throw new UserError(`worker ${index} would have the node.id ${id}, and the last is ${MAX_NODE_ID}`);
  const node = { id, name: `${config.node.name}-${index}` };
  if (index === 0) return { ...config, node };

  const shift = (port: number) => port && port + index * PORT_STEP;
  const shiftText = (address: string) => address.replace(/(?<=:)\d+$/, (port) => String(shift(Number(port))));
  const { sip, ss7, diameter } = config.sections as {
    sip?: SipConfig;
    ss7?: Ss7Config;
    diameter?: { listen: readonly string[]; originHost?: string };
  };
  const sipListener = (text: string) => {
    const listener = parseTransportAddress(text);
    return listener ? shiftText(`${listener.transport}://${formatEndpoint(listener)}`) : text;
  };
  const diameterListener = (text: string) =>
    shiftText(/:\d+$/.test(text) ? text : `${text}:${text.startsWith('tls:') ? 5658 : 3868}`);
  const link = ({ listen, ...rest }: Ss7Config['links'][number]) => {
    const address = parseLinkAddress(listen ?? '');
    return {
      ...rest,
      ...(address && { listen: shiftText(`${address.scheme}://${formatEndpoint(address.endpoint)}`) }),
      ...(address && rest.udpPort && { udpPort: shift(rest.udpPort) }),
      ...(rest.localUdpPort && { localUdpPort: shift(rest.localUdpPort) }),
      ...(rest.localPort && { localPort: shift(rest.localPort) }),
      ...(rest.aspId !== undefined && { aspId: rest.aspId + index }),
    };
  };
  const sections = {
    ...config.sections,
    ...(sip && { sip: { ...sip, listen: sip.listen.map(sipListener) } }),
    ...(ss7 && { ss7: { ...ss7, links: ss7.links.map(link) } }),
    ...(diameter && {
      diameter: {
        ...diameter,
        listen: diameter.listen.map(diameterListener),
        // A Diameter peer keeps one connection for each host name (RFC 6733 §5.6).
        originHost: diameter.originHost?.replace(/^[^.]+/, (label) => `${label}-${index}`),
      },
    }),
  };
  return { ...config, node, sections, admin: { ...config.admin, listen: shiftText(config.admin.listen) } };
}
