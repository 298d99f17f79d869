name: Zivot (2001)
order: 5
question: How can one tell whether an economic relation has changed, when, and how often?
picture: z01.discount_levels
