# Writes the R files of this folder: Rscript write.R, in a UTF-8 locale.
claims <- data.frame(
  claim_id = c("001", "002", NA),
  coverage = factor(c("Dégâts", "Vol", NA), levels = c("Vol", "Dégâts")),
  occurrence_date = as.Date(c("2023-03-04", "1959-12-31", "2024-01-02")),
  report_date = as.POSIXct(c("2023-03-05 00:30", NA, "2024-01-02 23:30"), tz = "Europe/Paris"),
  settlement_date = c(19420, NA, NA),
  amount = c(1234.5, 80, -310.25),
  recovery = c(NA, 1L, 2L),
  flat_rate = c(TRUE, FALSE, NA),
  delay = as.difftime(c(1, 2, 3), units = "days")
)
claims$parts <- list(1, 1:2, "a")
saveRDS(claims, "claims.rds")
saveRDS(claims, "unpacked.rds", compress = FALSE)

paid <- matrix(c(100, 120, 140, 240, 150, 180, 210, NA, 165, 198, NA, NA, 170, NA, NA, NA), 4)
named <- structure(paid, dimnames = list(origin = 2020:2023, dev = 1:4), class = c("triangle", "matrix"))
framed <- as.data.frame(paid)
save(claims, paid, named, framed, file = "several.rda", compress = "xz")
write.table(named[, ], "write_table.txt")

# Before version 3, a file did not say how its text was encoded.
claims$coverage <- c("D\xe9g\xe2ts", "Vol", NA)
save(claims, file = "latin1.rda", version = 2, compress = "bzip2")
