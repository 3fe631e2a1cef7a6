export { default as modernWords } from "@pinyin-pro/data/modern";
export { default as simplifiedForms } from "@pinyin-pro/data/traditional";
export { addDict, OutputFormat, segment } from "pinyin-pro";
