import { z } from "zod";
import { searchText, sortedPaging } from "@/server/domain/paging";
import { SNAPSHOT_ACTIONS } from "@/server/domain/planning/snapshots";
import { choices, token } from "@/server/services/sessions/inputs";

const name = z.string().trim().min(1, "Enter a name.").max(250);

export const listInput = sortedPaging(["takenAt", "name", "priority"]).extend({
  session: name,
  search: searchText,
});
export const groupInput = z.object({ session: name, group: name });
export const previewInput = groupInput.extend({ action: z.enum(SNAPSHOT_ACTIONS), choices });
export const runInput = previewInput.extend({ token });
