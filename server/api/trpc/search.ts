import { search, searchInput } from "@/server/services/search/search";
import { procedure, router } from "./base";

export const searchRouter = router({
  find: procedure.view.input(searchInput).query(({ ctx, input }) => search(ctx, input)),
});
