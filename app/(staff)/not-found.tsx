export { PageNotFound as default } from "@/components/runtime/shell/page-not-found";
