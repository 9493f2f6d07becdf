export { NewSessionPage as default } from "@/components/sessions/new-session-page";
