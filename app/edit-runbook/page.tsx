export { EditorPage as default } from "@/components/runbooks/editor-page";
