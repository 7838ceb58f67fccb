export { brandedMetadata as generateMetadata, BrandedLayout as default } from "@/app/_server/branded-layout";
