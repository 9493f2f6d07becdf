import { testArray } from "@/server/services/connection-tests/arrays";
import { addressInput, testHost } from "@/server/services/connection-tests/hosts";
import { systemInput } from "@/server/services/storage/systems";
import { procedure, router } from "./base";

const { administer } = procedure;

/** A test that fails is still answered, with the step that failed. */
export const connectionTestsRouter = router({
  system: administer.input(systemInput).mutation(({ ctx, input }) => testArray(ctx, input)),
  address: administer.input(addressInput).mutation(({ ctx, input }) => testHost(ctx, input)),
});
