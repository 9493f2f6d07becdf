export { SystemsPage as default } from "@/components/storage/systems-page";
