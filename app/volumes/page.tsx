export { VolumesPage as default } from "@/components/storage/volumes-page";
