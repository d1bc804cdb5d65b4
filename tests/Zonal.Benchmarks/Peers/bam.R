# mgcv's fit to a table of lon, lat and value. Prints the seconds of the fit alone, then its estimates at the sites of a second table.
suppressMessages(library(mgcv))
files <- commandArgs(trailingOnly = TRUE)
data <- read.csv(files[1])
seconds <- system.time(
  fit <- bam(value ~ s(lat, lon, bs = "sos", k = 150), data = data, discrete = TRUE, nthreads = parallel::detectCores())
)[["elapsed"]]
cat(seconds, predict(fit, read.csv(files[2]), discrete = FALSE), "\n")
