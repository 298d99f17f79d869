name: Zivot (2001)
order: 5
