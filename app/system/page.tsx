export { SystemPage as default } from "@/components/storage/system-page";
