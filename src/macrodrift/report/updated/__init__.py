"""The updated edition's report: do the findings still hold?"""
