import { addressUri, tagOf } from './message/address.ts';
import { createHeader } from './message/headers.ts';
import type { SipMessage, SipRequest, SipResponse } from './message/message.ts';
import { detached } from './message/packed.ts';
import { parseSipUri } from './message/uri.ts';

const DIALOG_HEADERS = new Set(['via', 'from', 'to', 'call-id', 'cseq', 'route', 'max-forwards']);
export const INITIAL_MAX_FORWARDS = 70;

/** One end's view of a dialog (RFC 3261 §12). */
export class Dialog {
  localTag: string | undefined;
  remoteSequence = -1;
  /** The RSeq of the last reliable provisional response in each direction (RFC 3262 §3, §4). */
  localRSeq: number | undefined = undefined;
  remoteRSeq: number | undefined = undefined;
  /** In a back-to-back user agent, the dialog on the other side whose responses this one carries. */
  counterpart: Dialog | undefined = undefined;

  private constructor(
    public callId: string,
    /** The From of a request from this end, with its tag. */
    public local: string,
    public remote: string,
    public remoteTag: string | undefined,
    private remoteTarget: string,
    private routeSet: readonly string[],
    private localSequence: number,
  ) {
    this.localTag = tagOf(local);
  }

  /** §12.1.1: the dialog that this end makes by answering `request` with the To header `local`. */
  static asServer(request: SipRequest, local: string): Dialog {
    const target = contactOf(request) ?? request.fromUri;
    const from = request.get('From') ?? '';
    const dialog = new Dialog(request.callId, local, from, request.fromTag, target, request.list('Record-Route'), 0);
    dialog.remoteSequence = request.sequence;
    return dialog;
  }

  /** §12.1.2: the dialog that `response` makes for the end that sent the request. */
  static asClient(response: SipResponse): Dialog {
    const target = contactOf(response) ?? response.request?.uri ?? response.toUri;
    const routeSet = response.list('Record-Route').reverse();
    const [from = '', to = ''] = [response.get('From'), response.get('To')];
    return new Dialog(response.callId, from, to, response.toTag, target, routeSet, response.sequence);
  }

  /** RFC 6665 §4.4.1: a NOTIFY may make the subscriber's dialog before the response does. */
  static fromNotify(notify: SipRequest, subscribe: SipRequest): Dialog {
    const dialog = Dialog.asServer(notify, subscribe.get('From') ?? '');
    dialog.localSequence = subscribe.sequence;
    dialog.remoteSequence = -1;
    return dialog;
  }

  /** §13.2.2.4: the 2xx sets the route set of an early dialog anew. */
  confirm(response: SipResponse): void {
    this.routeSet = response.list('Record-Route').reverse();
    this.refreshTarget(response);
  }

  /** Lets go of the messages that its texts were cut from. */
  detach(): void {
    this.callId = detached(this.callId);
    this.local = detached(this.local);
    this.remote = detached(this.remote);
    this.remoteTarget = detached(this.remoteTarget);
    this.localTag = tagOf(this.local);
    this.remoteTag &&= detached(this.remoteTag);
    this.routeSet = this.routeSet.map(detached);
  }

  refreshTarget(message: SipMessage): void {
    this.remoteTarget = contactOf(message) ?? this.remoteTarget;
  }

  /** §12.2.1.1: makes `request` a request in this dialog, and gives the URI to send it to. An ACK brings its number. */
  address(request: SipRequest, sequence = ++this.localSequence): string {
    const firstHop = this.routeSet[0] && addressUri(this.routeSet[0]);
    const isStrict = firstHop && !parseSipUri(firstHop)?.parameters.has('lr');
    const routes = isStrict ? [...this.routeSet.slice(1), `<${this.remoteTarget}>`] : this.routeSet;
    request.uri = isStrict ? firstHop : this.remoteTarget;
    request.headers = [
      ...routes.map((route) => createHeader('Route', route)),
      createHeader('Max-Forwards', String(INITIAL_MAX_FORWARDS)),
      createHeader('From', this.local),
      createHeader('To', this.remote),
      createHeader('Call-ID', this.callId),
      createHeader('CSeq', `${sequence} ${request.method}`),
      ...request.headers.filter(({ key }) => !DIALOG_HEADERS.has(key)),
    ];
    return firstHop || this.remoteTarget;
  }
}

function contactOf(message: SipMessage): string | undefined {
  const contact = message.first('Contact');
  return contact && addressUri(contact);
}
