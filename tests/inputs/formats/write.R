# Writes the files in this folder, with R and haven: Rscript write.R
library(haven)

scale <- c(Never = 1, Sometimes = 2, Always = 3)
often <- c(3, 1, 2, 9, 1, 3)
age <- c(31, 45, 28, 60, NA, 52)
town <- c("Évry", "Ayr", "Ayr", "Évry", "Ayr", "Ayr")
wording <- "How often do you sail?"

spss <- data.frame(town, age)
spss$often <- labelled_spss(often, c(scale, Refused = 9), na_values = 9, label = wording)
write_sav(spss, "sailing.sav")
write_sav(spss, "sailing.zsav", compress = "zsav")
saveRDS(spss, "sailing_haven.rds")

stata <- data.frame(town, age)
stata$often <- labelled(replace(often, 4, tagged_na("a")), scale, label = wording)
write_dta(stata, "sailing.dta")

sailing <- data.frame(town, age, often = factor(often, scale, names(scale), ordered = TRUE))
attr(sailing$often, "label") <- wording
saveRDS(sailing, "sailing.rds", compress = "xz")
save(sailing, file = "sailing.RData", compress = "bzip2", version = 2)

sas <- data.frame(town, age, often = replace(often, 4, NA))
attr(sas$often, "label") <- wording
write_sas(sas, "sailing.sas7bdat")
write_xpt(sas, "sailing.xpt")

counts <- rbind(North = c(A = 12, B = 30, C = 7), South = c(41, 95, 3), East = c(88, 17, 19))
ways <- HairEyeColor
code <- quote(file.create("it ran"))
act <- function() file.create("it ran")
save(counts, sailing, code, act, file = "several.rda")
saveRDS(ways, "ways.rds")
saveRDS(ftable(ways), "flat.rds")
