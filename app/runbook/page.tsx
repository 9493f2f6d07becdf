export { RunbookPage as default } from "@/components/runbooks/runbook-page";
