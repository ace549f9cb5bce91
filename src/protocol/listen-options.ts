// Users' programs see these types, so they stay clear of Node's.

export interface AccessOptions {
  /** The address to listen on. Default 127.0.0.1; any but a loopback address needs a token. */
  readonly host?: string;
  readonly token?: string;
  /** Origins of other pages that may connect, such as `https://lab.example`. `*` allows all. */
  readonly allowOrigins?: readonly string[];
  /** Further names by which this machine may be called in the Host header. `*` allows all. */
  readonly allowHosts?: readonly string[];
}

export interface ListenOptions extends AccessOptions {
  /** Default 8765; 0 picks a free one. */
  readonly port?: number;
}
