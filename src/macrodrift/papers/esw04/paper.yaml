name: Eliasz, Stock and Watson (2004)
order: 4
question: How can one best test for a slow drift that several series share, such as Europe's slowdown?
picture: esw04.slowdown
