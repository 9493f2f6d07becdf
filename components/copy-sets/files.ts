import { api } from "@/components/api/client";
import { MAX_FILE_BYTES, MAX_FILE_MIB } from "@/server/domain/csv/limits";

/** The file's bytes as they are: the server works out their encoding. */
export async function base64Of(file: File): Promise<string> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Error(
      `${file.name} is larger than ${MAX_FILE_MIB} MiB. Split it into several files.`,
    );
  }
  const url = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
  return url.split(";base64,")[1] ?? "";
}

export async function downloadCopySets(session: string) {
  const { file, fileName, messages } = await api.copySets.export.query({ session });
  const bytes = Uint8Array.from(atob(file), (character) => character.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "text/csv" }));
  link.download = fileName;
  link.click();
  URL.revokeObjectURL(link.href);
  return { messages };
}
