export { PathsPage as default } from "@/components/paths/paths-page";
