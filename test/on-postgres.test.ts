/** Service tests again, on the other store. LOCKSTEP_TEST_STORE=postgres does so for any file. */
import { describe, vi } from "vitest";

vi.stubEnv("LOCKSTEP_TEST_STORE", "postgres");

describe("access", () => import("./access.test"));
describe("events", () => import("./events.test"));
describe("sessions", () => import("./sessions.test"));
