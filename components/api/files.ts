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
