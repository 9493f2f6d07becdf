export { BackupsPage as default } from "@/components/operations/backups-page";
