import type { Message } from "@/server/domain/messages/message";

/** Hands the browser a file that the server sent in base64. */
export function saveCsv(exported: { file: string; fileName: string; messages: Message[] }) {
  const bytes = Uint8Array.from(atob(exported.file), (character) => character.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "text/csv" }));
  link.download = exported.fileName;
  link.click();
  URL.revokeObjectURL(link.href);
  return { messages: exported.messages };
}
