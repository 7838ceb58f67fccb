/** What a transport tells its client. */
export interface Receiver {
  message(text: string): void;
  /** Nothing more will come for what has been sent. */
  broken(why: string): void;
}

export interface Channel {
  /** It throws NotSentError only if nothing left. */
  send(message: string): Promise<void>;
  close(): void;
}

export interface Transport {
  /** Throws NotSentError. */
  open(receiver: Receiver, options: { timeoutMs: number; signal: AbortSignal }): Promise<Channel>;
}
