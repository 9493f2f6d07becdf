import { refusal } from "./message";

export const serverMessages = {
  invalidInput: refusal("IWNL5020E", "invalid", (problems: string) => problems),
  unexpected: refusal(
    "IWNL5021E",
    "failed",
    () => "Lockstep met an unexpected error. The server's log has the details.",
  ),
  tooLarge: refusal(
    "IWNL5022E",
    "invalid",
    (limit: string) => `The request is too large: the limit is ${limit}.`,
  ),
  crossSite: refusal(
    "IWNL5023E",
    "forbidden",
    () => "The request came from another site's page, so it was not carried out.",
  ),
  wrongHost: refusal(
    "IWNL5024E",
    "forbidden",
    () => "Plain HTTP answers only to localhost. Use the HTTPS address.",
  ),
  badRequest: refusal(
    "IWNL5025E",
    "invalid",
    (cause: string) => `The request was not understood: ${cause}`,
  ),
};
