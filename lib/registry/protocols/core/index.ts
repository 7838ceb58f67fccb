// The entry point of `rehita/core`.
export { type GeneratedKey, PgpError, type PrivateKey, type PublicKey, type Signer } from "../pgp";
export { CoreClient, type CoreClientOptions, type Reply, type SendHooks } from "./client/core-client";
export { NoAnswerError, NotSentError } from "./client/failures";
export { tcpTransport, USUAL_PORT } from "./client/tcp-transport";
export type { Channel, Receiver, Transport } from "./client/transport";
export { errorCodes, type ErrorName, isAuthentication, isTransient } from "./error-codes";
export { generateDsaKey, readSigningKey, readVerifyingKeys } from "./keys";
export { mailTransport } from "./mail/mail-transport";
export { type ListenOptions, type MailListener, receiveMail } from "./mail/receive-mail";
export { isMailAddress, mailMessage, type Posting } from "./mail/send-mail";
export { MAX_MESSAGE_BYTES, readMessage, type SignedMessage, signMessage, verifyMessage } from "./message";
export { type Fields, InvalidMessageError, type Pair, parsePayload, Payload, writePayload } from "./payload";
export * from "./requests";
export { MessageSplitter } from "./split-stream";
export { isRegistrarId, readDate, readFlag, readUnits, writeDate, writeFlag, writeUnits } from "./values";
