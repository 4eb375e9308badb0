import { ProtocolError, SdkError, SdkErrorCode, SdkHttpError, SseError } from "@modelcontextprotocol/client";
import { describeError } from "../../base/errors.js";
import { CLOSED_EARLY } from "../api/http.js";
import { printable } from "../api/names.js";
import { isPart, type Part } from "../api/parts.js";
import type { Access } from "./access.js";

const LONGEST_MESSAGE = 2000;
/** A shorter value would be found in ordinary words, and is no secret. */
const SHORTEST_SECRET = 6;

/** Says all that the server said, but for our own credentials, which servers like to quote. */
export function describeFailure(error: unknown, access?: Access): string {
  const secrets = access?.secrets.filter(({ length }) => length >= SHORTEST_SECRET) ?? [];
  const text = printable(secrets.reduce((told, secret) => told.replaceAll(secret, "***"), reasonFor(error)));
  const advice = access && httpStatusOf(error) === 401 ? `; ${access.advice}` : "";
  return `${text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text}${advice}`;
}

export function httpStatusOf(error: unknown): number | undefined {
  return error instanceof SdkHttpError ? error.status : error instanceof SseError ? error.code : undefined;
}

export function hasCode(error: unknown, code: SdkErrorCode): boolean {
  return error instanceof SdkError && error.code === code;
}

function reasonFor(error: unknown): string {
  if (error instanceof ProtocolError) return withData(error);
  if (hasCode(error, SdkErrorCode.RequestTimeout)) return `${describeError(error)}; see --timeout`;
  if (hasCode(error, SdkErrorCode.ConnectionClosed)) return CLOSED_EARLY;
  const status = httpStatusOf(error);
  if (status !== undefined) {
    const { message, data } = error as SdkHttpError;
    const redirect = status < 400 ? /Redirect .*(?= \(redirectPolicy)/.exec(message)?.[0] : undefined;
    return [`HTTP ${status}`, redirect ?? reasonIn(`${data?.text ?? ""}`)].filter(Boolean).join(": ");
  }
  const { name, cause } = error as Error;
  if (name === "SyntaxError" || name === "ZodError") return "the server's answer is not JSON-RPC";
  return cause ? reasonFor(cause) : describeError(error);
}

/** The body of an HTTP error, on one line. */
function reasonIn(body: string): string {
  try {
    const { error } = JSON.parse(body);
    if (isPart(error) && typeof error.message === "string") return withData(error);
  } catch {
    // A proxy's page, or plain text.
  }
  const text = /^\s*</.test(body) ? body.replace(/<(head|style|script)\b.*?<\/\1>|<[^<>]*>/gis, " ") : body;
  return text.replace(/\s+/g, " ").trim();
}

function withData({ message, data }: Part): string {
  if (data === undefined || data === null) return message;
  return `${message}: ${typeof data === "string" ? data : JSON.stringify(data)}`;
}
