# Writes kinds.rds and the two files in CP1251, with R and bit64: Rscript write_kinds.R
# The second part needs the locale ru_RU.CP1251.
kinds <- data.frame(
  floor = as.character(c(1, NA, 3)),
  rooms = as.character(c(NA, 2L, 4L)),
  serial = bit64::as.integer64(c("7", NA, "12")),
  seen = as.POSIXct(c("2024-03-01 00:30", "2024-07-01 09:00", NA), tz = "Asia/Tokyo"),
  due = as.Date(c(0, 3e6, NA), origin = "1970-01-01")
)
pet <- c("cat", "dog", NA, "cat")
home <- c("flat", NA, "house", "house")
saveRDS(list(
  kinds = kinds,
  two = table(pet, home, useNA = "ifany"),
  three = table(pet, home, car = c("no", "yes", "no", "no"), useNA = "ifany")
), "kinds.rds")

stopifnot(nzchar(Sys.setlocale("LC_ALL", "ru_RU.CP1251")))
towns <- data.frame(town = c("\xca\xe8\xe5\xe2", "\xce\xec\xf1\xea"), size = c(3, 1))
saveRDS(towns, "cp1251.rds")
saveRDS(towns, "cp1251_undeclared.rds", version = 2)
