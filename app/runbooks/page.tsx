export { RunbooksPage as default } from "@/components/runbooks/runbooks-page";
