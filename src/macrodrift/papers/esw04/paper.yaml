name: Eliasz, Stock and Watson (2004)
order: 4
