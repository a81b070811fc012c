import type { Logger } from '../../sdk/index.js';
import { Endpoint, type AnyListener, type Services } from './endpoint.js';
import { Inbox } from './inbox.js';
import { listenTcp } from './tcp.js';
import { listenUdp, UdpSender } from './udp.js';

/** Every socket of a running host. */
export class Sockets {
  readonly sender: UdpSender;
  private readonly services: Services;
  private readonly opened: Promise<() => Promise<void>>[] = [];

  constructor(services: Omit<Services, 'inbox'>, log: Logger) {
    this.services = { ...services, inbox: new Inbox() };
    this.sender = new UdpSender(log);
  }

  async listen(listener: AnyListener, bind: string, port: number): Promise<void> {
    const opening =
      listener.transport === 'udp'
        ? listenUdp(new Endpoint(listener, this.services), bind, port)
        : listenTcp(new Endpoint(listener, this.services), bind, port);
    this.opened.push(opening);
    await opening;
  }

  async close(): Promise<void> {
    this.services.inbox.close();
    this.sender.close();
    await Promise.allSettled(this.opened.splice(0).map(async (opening) => (await opening)()));
  }
}
