export { RunPage as default } from "@/components/runbooks/run-page";
