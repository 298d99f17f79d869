"""Each kind of layout, in several publishers' manners. A bar stands for the end of a line.

The series to be found is always 11, 12, 13 and so on, from the period given.
"""

# ruff: noqa: E501
import warnings

import numpy as np
import pandas as pd
import pytest

import macrodrift as md

DOWN = {
    "own dates, other frequencies": (
        "Annual,,,Quarterly,|,GDP,,,GDP|1929,1,,1947Q1,11|1930,2,,1947Q2,12|1931,3,,1947Q3,13|,,,1947Q4,14",
        "GDP", "1947Q1", 4),
    "own years": ("Year;A;Year;B|1990;1;2001;11|1991;2;2002;12|1992;3;2003;13|1993;4;;", "B", "2001", 3),
    "own dates, unnamed": (",a,,b|2000,1,1990,11|2001,2,1991,12|2002,3,1992,13", "b", "1990", 3),
    "own dates, named for the series": (
        "gdp_date,gdp,cpi_date,cpi,u_date,u|2000Q1,1,2001-01,5,Mar 1999,11|2000Q2,2,2001-02,6,Apr 1999,12|"
        ",,2001-03,7,May 1999,13", "u", "1999-03", 3),
    "own dates, any heading": ("Tag,a,Stand,b|2000-01,1,2003-05,11|2000-02,2,2003-06,12|2000-03,2,2003-07,13", "b", "2003-05", 3),
    "own years, any heading": ("t1,a,t2,b|2000,1,1990,11|2001,2,1991,12|2002,3,1992,13|2003,3,1993,14", "b", "1990", 4),
    "own dates on the right": ("a,date,b,date|1,2000-01,11,2003-05|2,2000-02,12,2003-06", "b", "2003-05", 2),
    "own dates in parts": (
        "year,month,a,year,month,b|2000,1,1,2004,11,11|2000,2,2,2004,12,12|2000,3,3,2005,1,13", "b", "2004-11", 3),
    "own dates, starting lower": ("date,a,date,b|2000-01,1,,|2000-02,2,1990-01,11|2000-03,2,1990-02,12", "b", "1990-01", 2),
    "a release date": (
        "date,a,released,b|2000-01,1,2000-03-04,11|2000-02,2,2000-04-05,12|2000-03,2,2000-05-05,13", "b", "2000-01", 3),
    "values like years": (
        "date,starts,b|2000-01,1650,11|2000-02,1651,12|2000-03,1652,13|2000-04,1653,14", "b", "2000-01", 4),
    "marked years": ("Year,v|2019,11|2020r,12|2021 (p),13|2022¹,14|2023 1),15|2024E,16|2025 [note 2],17|2026†,18", None, "2019", 8),
    "marked quarters": ("q;v|2023Q1;11|2023Q2 r;12|2023Q3(p);13|2023 Q4**;14|2024Q1p;15", None, "2023Q1", 5),
    "marked months": ("m,v|Jan 2023,11|Feb 2023*,12|Mar. 2023 (prel.),13|2023-04 p,14|May(p) 2023,15", None, "2023-01", 5),
    "marked values": ("Year,v|2019,11²|2020,12 (1)|2021,13*|2022,14 p|2023,15r|2024,16 1)|2025,17[a]|2026,18¹²", None, "2019", 8),
    "aligned to the left": ("DATE     A      B|2000Q1   1.5    11|2000Q2          12|2000Q3   1.25   13", "B", "2000Q1", 3),
    "aligned, no row full": ("Year    A     B|1990    1|1991    2|1992         11|1993         12", "B", "1992", 2),
    "aligned, names of two words": (
        "Date       Real GDP   Price level|1970 Q1                      11|1970 Q2         1.5          12|"
        "1970 Q3         1.5          13", "Price level", "1970Q1", 3),
    "aligned, an empty column": ("Date        A       B       C|2000-01   1.0            11.0|2000-02   2.0            12.0", "C", "2000-01", 2),
    "aligned under a title": (
        "Table 4. Output and prices, 1970 to 1971||Month      Output    Rate|-------    ------    ----|"
        "Jan 1970               11|Feb 1970      3.5      12||Source: the office, 2020", "Rate", "1970-01", 2),
    "R's write.table": ('"date" "v"|"1" "2000-01-01" 11|"2" "2000-02-01" 12|"3" "2000-03-01" 13', "v", "2000-01", 3),
    "R's printed quarters": ("     Qtr1 Qtr2 Qtr3 Qtr4|1960        11   12   13|1961   14   15", None, "1960Q2", 5),
    "quarters as months": ("d,v|1995-03,11|1995-04,12|1996-01,13|1996-02,14", None, "1995Q3", 4),
    "quarters as months, backwards": ("d;v|02/1996;14|01/1996;13|04/1995;12|03/1995;11", None, "1995Q3", 4),
    "quarters of five digits": ("yyyyq,v|19953,11|19954,12|19961,13|19962,14", None, "1995Q3", 4),
    "quarters after a point": ("obs,v|1995.3,11|1995.4,12|1996.1,13|1996.2,14", None, "1995Q3", 4),
    "four months": ("d,v|2025-01,11|2025-02,12|2025-03,13|2025-04,14", None, "2025-01", 4),
    "October without its zero": ("Date,v|1871.09,11|1871.1,12|1871.11,13|1871.12,14|1872.01,15", None, "1871-09", 5),
    "months after a point": ("Date,v|1960.9,11|1960.1,12|1960.11,13|1960.12,14|1961.1,15", None, "1960-09", 5),
    "shares of a year": ('"","time","x"|"1",1959.91666666667,11|"2",1960,12|"3",1960.08333333333,13', None, "1959-12", 3),
    "rounded shares": ("t v|1960.00 11|1960.08 12|1960.17 13|1960.25 14|1960.33 15", None, "1960-01", 5),
    "mid-month shares": ("t;v|1960,042;11|1960,125;12|1960,208;13|1960,292;14", None, "1960-01", 4),
    "mid-quarter shares": ("t,v|1960.625,11|1960.875,12|1961.125,13", None, "1960Q3", 3),
    "fiscal years like months": ("Year,v|2003-04,11|2004-05,12|2005-06,13", None, "2003", 3),
    "fiscal years in full": ("Year,v|1998/1999,11|1999/2000,12|2000/2001,13", None, "1998", 3),
    "fiscal years, marked": ("FY,v|FY 2010–11,11|2011/12,12|2012-13 (RE),13|2013-14*,14", None, "2010", 4),
    "fiscal years by one year": ("Fiscal year,v|FY2019,11|FY2020,12", None, "2019", 2),
    "parts without a header": ("1948 11 01   11|1948 12 01   12|1949 01 01   13", None, "1948-11", 3),
    "quarters without a header": ("1948 3 11|1948 4 12|1949 1 13", None, "1948Q3", 3),
    "month before year": ("Month,Year,v|November,2000,11|December,2000,12|January,2001,13", None, "2000-11", 3),
    "day, month, year": ("Tag;Monat;Jahr;v|30;11;2000;11|31;12;2000;12|31;1;2001;13", None, "2000-11", 3),
    "days in parts": ("year,month,day,v|2020,1,30,11|2020,1,31,12|2020,2,1,13", None, "2020-01-30", 3),
    "the year written once": (",,v|2000,III,11|,IV,12|2001,I,13|,II,14", None, "2000Q3", 4),
    "the year on its own row": ("Period,v|2000,|Q3,11|Q4,12|2001,|Q1,13", None, "2000Q3", 3),
    "the year with its first month": ("Period,v|2000 Nov.,11|Dec.,12|2001 Jan.,13|Feb.,14", None, "2000-11", 4),
    "Destatis": (
        "Tabelle: 00000-0002|Index: Deutschland, Monate;;;|;;Index;Veränderung|;;2020=100;in (%)|"
        "2021;Januar;11,0;+1,0|2021;Februar;12,0;-|2021;März;13,0;+0,5|2021;April;...;...|__________|"
        "© Amt, 2024|Stand: 01.02.2024 / 10:00:00", "Index", "2021-01", 3),
    "Destatis, flat": (
        "Statistik_Code;Zeit_Code;Zeit;1_Auspraegung_Code;1_Auspraegung_Label;PREIS1__Index;PREIS1__q|"
        "61111;JAHR;2021;MONAT11;November;11,0;e|61111;JAHR;2021;MONAT12;Dezember;12,0;e|"
        "61111;JAHR;2022;MONAT01;Januar;13,0;e", None, "2021-11", 3),
    "German quarters": ("Zeit;v|3. Quartal 2020;11|4. Quartal 2020;12|1. Vj. 2021;13", None, "2020Q3", 3),
    "French months": ("Mois;v|juin 2020;11|juil. 2020;12|août 2020;13|sept.-20;14", None, "2020-06", 4),
    "French quarters": ("Période;v|4e trimestre 2019;11|1er trimestre 2020;12|T2 2020;13|3T2020;14", None, "2019Q4", 4),
    "Spanish and Italian": ("Mes;v|diciembre de 2019;11|ene-2020;12|febbraio 2020;13", None, "2019-12", 3),
    "INSEE, newest first": (
        '"Libellé";"Taux";"Codes"|"idBank";"001";""|"Dernière mise à jour";"17/02/2025 15:00";""|"Période";"";""|'
        '"2024-03";"13";"P"|"2024-02";"12";"A"|"2024-01";"11";"A"', "001", "2024-01", 3),
    "ONS, three frequencies": (
        '"Title","A rate","B"|"CDID","AB12","CD34"|"Release Date","12-03-2024","12-03-2024"|"2019","5","1"|'
        '"2019 Q4","6","2"|"2020 Q1","6","2"|"2019 DEC","11",""|"2020 JAN","12",""|"2020 FEB","13",""', "a rate", "2019-12", 3),
    "ONS, a series with no months": (
        '"Title","A","B"|"CDID","AB12","CD34"|"2019","5","1"|"2019 Q4","6","11"|"2020 Q1","6","12"|'
        '"2019 DEC","1",""|"2020 JAN","1",""|"2020 FEB","1",""', "CD34", "2019Q4", 2),
    "years among their quarters": ("p,v|2019Q3,11|2019Q4,12|2019,50|2020Q1,13", None, "2019Q3", 3),
    "FRED-QD": ("sasdate,A,B|factors,0,1|transform,5,2|3/1/1959,1,11|6/1/1959,2,12|9/1/1959,3,13", "B", "1959Q1", 3),
    "the Federal Reserve Board": (
        '"Series Description","Ten years","One year"|"Unit:","Percent","Percent"|"Multiplier:","1","1"|'
        '"Time Period","X10","X01"|2020-01,11,1|2020-02,12,ND', "Ten years", "2020-01", 2),
    "Ken French, by title": (
        "Missing data are -99.99.||  Value Weighted -- Monthly|,Lo,Hi|192607,1,2|192608,1,2||"
        "  Equal Weighted -- Monthly|,Lo,Hi|192607,1,11|192608,1,12||  Value Weighted -- Annual|,Lo,Hi|1927,1,2|1928,1,2||"
        "Copyright 2024", "Equal Weighted.Hi", "1926-07", 2),
    "Ken French, aligned": (
        "Made from the 202401 database.||          Mkt-RF     RF|192607      2.96     11|192608      2.64     12||"
        " Annual Factors: January-December|          Mkt-RF     RF|  1927     29.47   3.12|  1928     35.39   3.56",
        "RF", "1926-07", 2),
    "months below years": ("Year,v|1990,1|1991,2||Month,v|1990-01,11|1990-02,12", None, "1990-01", 2),
    "another table below": ("date,a|2000,1|2001,2||date,b|2002,11|2003,12", "b", "2002", 2),
    "a table for each country": ("France|Year,GDP|2000,1|2001,2|Italy|Year,GDP|2000,11|2001,12", "Italy", "2000", 2),
    "a header on each page": ("date,a|2000,11|2001,12|date,a|2002,13", None, "2000", 3),
    "a header in a comment": ("# Made in 2020|# date,a,b|2000,1,11|2001,2,12", "b", "2000", 2),
    "captions over names": (",France,,Italy,|Year,GDP,CPI,GDP,CPI|2000,1,2,3,11|2001,1,2,3,12", "Italy.CPI", "2000", 2),
    "names over codes and units": (",Oil,Gold|,($/bbl),($/oz)|,OIL_X,AU_X|1988M01,1,11|1988M02,2,12", "Gold", "1988-01", 2),
    "numbers for names": (",1,5,10|2000-01,1,2,11|2000-02,1,2,12", "10", "2000-01", 2),
    "vintages for names": ("date,2001-01-01,2001-02-01,2001-03-01|2000-01-01,1,11,5|2000-02-01,1,12,5", "2001-02-01", "2000-01", 2),
    "a span in the title": ("Sample,2000-01,2000-03|,a,b|2000-01,1,11|2000-02,1,12|2000-03,1,13", "b", "2000-01", 3),
    "a panel by date": ("year,v,iso,name|2000,1,FRA,France|2000,11,ITA,Italy|2001,2,FRA,France|2001,12,ITA,Italy", "Italy", "2000", 2),
    "a panel with numeric keys": ("firm,year,v|1,2000,1.5|1,2001,2.5|2,2000,11|2,2001,12", "2", "2000", 2),
    "a panel of several series": (
        "ifs,country,year,a,b|111,US,2000,1,2|111,US,2001,2,3|112,UK,2000,3,11|112,UK,2001,4,12", "UK.b", "2000", 2),
    "a panel with two keys": (
        "geo,item,date,value|A,x.y,2000,1|A,x.y,2001,2|A,z,2000,1|A,z,2001,2|B,x.y,2000,11|B,x.y,2001,12", "B.x.y", "2000", 2),
    "a panel whose spans differ": ("country,year,v|A,2000,1|A,2001,2|B,2002,11|B,2003,12", "B", "2002", 2),
    "a panel with its key written once": ("Land,year,v|A,2000,1|,2001,2|B,2000,11|,2001,12", "B", "2000", 2),
    "a panel in parts": ("c,year,quarter,v|A,2000,4,1|A,2001,1,2|B,2000,4,11|B,2001,1,12", "B", "2000Q4", 2),
    "a panel of two frequencies": (
        "FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE|A,FR,2000,1|A,FR,2001,1|Q,FR,2000-Q1,11|Q,FR,2000-Q2,12|Q,IT,2000-Q1,1|Q,IT,2000-Q2,1",
        "FR", "2000Q1", 2),
    "Statistics Canada, long": (
        "REF_DATE,GEO,Products,UOM_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS|2000-01,Canada,Food,17,v1,2.1,1,,1|"
        "2000-01,Canada,Rent,17,v2,2.2,11,,1|2000-02,Canada,Food,17,v1,2.1,2,,1|2000-02,Canada,Rent,17,v2,2.2,12,E,1",
        "v2", "2000-01", 2),
    "the BIS, long": (
        "FREQ:Frequency,REF_AREA:Reference area,TIME_PERIOD:Time period,OBS_VALUE:Observation Value|"
        "M: Monthly,AR: Argentina,2000-01,1|M: Monthly,AR: Argentina,2000-02,1|M: Monthly,BE: Belgium,2000-01,11|"
        "M: Monthly,BE: Belgium,2000-02,12", "Belgium", "2000-01", 2),
    "the World Bank's JSON": (
        '[{"total":2},[{"country":{"id":"FR","value":"France"},"date":"2001","value":12,"decimal":0},'
        '{"country":{"id":"FR","value":"France"},"date":"2000","value":11,"decimal":0}]]', None, "2000", 2),
    "a year to a row, in German": ("Jahr;1. Quartal;2. Quartal;3. Quartal;4. Quartal;Jahr|2000;11;12;13;14;50|2001;15;;;;", None, "2000Q1", 5),
    "a year to a row, by country": (
        "Country,Year,Q1,Q2,Q3,Q4|A,2000,1,1,1,1|A,2001,1,1,1,1|B,2000,11,12,13,14|B,2001,15,16,,", "B", "2000Q1", 6),
    "kinds of money": ("year,M1,M2,M3,M4|2000,1,11,1,1|2001,2,12,5,1", "M2", "2000", 2),
    "one column of a grid": ("Year,Q1,Q2,Q3,Q4,Annual|2000,1,2,3,4,11|2001,1,2,3,4,12", "Annual", "2000", 2),
    "a note among the rows": ("date,v|2000Q1,11|Break in series,see note|2000Q2,12", "v", "2000Q1", 2),
    "a header again, in capitals": (",v|200001,11|200002,12||Annual|,V|2000,1|2001,2", "V", "2000-01", 2),
    "flags after spaces": ("Vintage 2024 12 5|date v|2000 11|2001 12 p|2002 13", None, "2000", 3),
    "day counts without a heading": ("Series ID,A1|43831,11|43862,12|43891,13|43922,14", "A1", "2020-01", 4),
    "dates saved as decimals": (",v|196401.0,11|196402.0,12", None, "1964-01", 2),
    "stray control characters": ("date,\x1b[32mv\x1b[0m\0,w|2000,11,1|2001,12,2", "v", "2000", 2),
    "the ABS, with values like dates": (
        ",A ;,B ;,C ;|Frequency,Month,Month,Month|Series Start,Jan-2020,Jan-2020,Jan-2020|No. Obs,4,4,4|Series ID,A1,A2,A3|"
        "Jan-2020,12345,1650,11|Feb-2020,12377,1671,12|Mar-2020,12390,1655,13|Apr-2020,12401,1702,14", "A3", "2020-01", 4),
    "a trend through the 1800s": ("year,a,Hours per year,c|1990,1,1800,11|1991,4,1798,12|1992,9,1796,13", "c", "1990", 3),
    "own months, unnamed": (",a,,b|200001,1,199011,11|200002,2,199012,12|200003,3,199101,13", "b", "1990-11", 3),
    "a note of several lines": ('"Notes","One,|two|three|four|five, 6 and more"|date,v|2000,11|2001,12', None, "2000", 2),
}  # fmt: skip
ACROSS = {
    "the World Bank's DataBank": (
        "Country Name,Country Code,Series Name,Series Code,2000 [YR2000],2001 [YR2001],2002 [YR2002]|"
        "Arland,ARL,Growth,X.G,1,2,3|Arland,ARL,Prices,X.P,..,11,12|Borovia,BOR,Prices,X.P,4,5,6|,,,,,,|"
        "Last Updated: 01/02/2024,,,,,,", "ARL.X.P", "2001", 2),
    "the IMF's outlook": (
        "Code\tISO\tCountry\tUnits\t2000\t2001\t2002\tEstimates Start After|1\tARL\tArland\tUnits\t1,234.5\tn/a\t--\t2000|"
        "2\tBOR\tBorovia\tUnits\t11\t12\t13\t2001||The Fund, April 2024", "BOR", "2000", 3),
    "the IMF's statistics": (
        "Country Name,Country Code,2000,2000Q1,2000M1,2000M2,2000M3,2000Q2,2000M4,Base Year|A,111,5,6,11,12,13,7,14,2010|B,112,5,6,,,,7,,2010",
        "111", "2000-01", 4),
    "the BIS": (
        "FREQ,Frequency,REF_AREA,Reference area,Time Period,1999-Q4,2000-Q1,2000-Q2|Q,Quarterly,AR,Argentina,Q:AR,,1,2|"
        "Q,Quarterly,BE,Belgium,Q:BE,11,12,13", "Q:BE", "1999Q4", 3),
    "Eurostat, newest first": (
        "unit,geo\\time\t2020Q2 \t2020Q1 \t2019Q4 \t2019Q3 |A,BE\t13 ep\t12 \t11 b\t: c|B,BE\t1 \t2 \t3 \t4 ", "A,BE", "2019Q4", 3),
    "Eurostat, with flag columns": (
        "Dataset:,Rates|Last updated:,01/02/2024 23:00||TIME,2020,,2021,,2022,|GEO (Labels),,,,,,|Belgium,11,b,12,,13,p|"
        "Spain,1,,:,,3,||Special value|:,not available", "Belgium", "2020", 3),
    "the BEA, years written once": (
        "Line,,2020,,2021,|,,III,IV,I,II|1,Product\\1\\,11,12,13,14|,Addenda:,,,,|2,Income,1,2,3,---", "Product", "2020Q3", 4),
    "the BEA, months": ("Line,,2020,2020,2021|Line,,NOV,DEC,JAN|1,Income,11,12,13|2,Wages,1,2,3", "Income", "2020-11", 3),
    "the BEA, by line": ("Line,,,2000Q1,2000Q2|1,Goods,A1,1,2|2,Goods,A2,11,12", "2", "2000Q1", 2),
    "the BEA, by section": (",2000,2001,2002|Exports,,,|Goods,1,2,3|Imports,,,|Goods,11,12,13", "Imports.Goods", "2000", 3),
    "numbered quarters": ("Year,2000,2000,2001,2001|Quarter,3,4,1,2|GDP,11,12,13,14", None, "2000Q3", 4),
    "Statistics Canada": (
        '"Prices 1 2"|"Frequency: Monthly"||"Geography","Canada",,|"Products 3","January 2022","February 2022","March 2022"|'
        ',"2002=100",,|"All-items","1","2","3"|"Food 5","11","12A","13E"||Footnotes:|1,"A note."|2,"Since 2004."', "Food", "2022-01", 3),
    "Statistics Canada, two places": (
        "Geography,Canada,,Ontario,|Period,Q1 2022,Q2 2022,Q1 2022,Q2 2022|Jobs,1,2,11,12|Pay,1,2,3,4", "Jobs.Ontario", "2022Q1", 2),
    "men and women under each year": (",2000,,2001,|,Men,Women,Men,Women|Jobs,1,11,2,12|Pay,1,2,3,4", "Jobs.Women", "2000", 2),
    "INSEE": (
        "Libellé;idBank;Dernière mise à jour;Période;2000-T1;2000-T2;2000-T3|Taux;001;01/02/2024 08:45;;11;12;13|"
        "Autre;002;01/03/2024 08:45;;1;2;3|Encore;003;01/04/2024 08:45;;1;2;3", "Taux", "2000Q1", 3),
    "Destatis": (";;2020;;2021|;;3. Quartal;4. Quartal;1. Quartal|BIP;Mrd. EUR;11,0;12,0;13,0|Konsum;Mrd. EUR;1,5;2,5;3,5", "BIP", "2020Q3", 3),
    "fiscal years": (",1998-99,1999-00,2000-01|Tax,11,12,13|Debt,1,2,3", "Tax", "1998", 3),
    "marked years": ("Item,2021,2022r,2023*|Tax,11,12,13", None, "2021", 3),
    "labels on the right": ("2002,2001,2000,|13,12,11,A|1,2,3,B", "A", "2000", 3),
    "only values like years": ("x,1990,1991,1992|A,1990,1991,1993|B,1991,1992,1994|C,1992,1995,1995|D,11,12,13", "D", "1990", 3),
    "codes like dates": ("Code,2000,2001|M110,1,2|M111,11,12|M112,1,2|T123,1,2", "M111", "2000", 2),
    "R's names": ("country,X2000,X2001,X2002|A,11,12,13|B,1,2,3", "A", "2000", 3),
    "days": ("Place,Lat,1/30/20,1/31/20,2/1/20|A,33.9,11,12,13|B,41.1,0,0,1", "A", "2020-01-30", 3),
    "values like years": ("Item,2000,2001,2002|A,1990,1991,1992|B,1991,1993,1997|C,11,12,13", "C", "2000", 3),
    "a second table below": ("Item,2000,2001,2002|A,1,2,3||Item,1990,1991,1992|B,11,12,13", "B", "1990", 3),
    "quarters below years": ("Item,2000,2001|A,1,2||Item,2000Q1,2000Q2,2000Q3|A,11,12,13", "A", "2000Q1", 3),
    "a year to a column": ("Quarter,2000,2001|Q1,11,15|Q2,12,16|Q3,13,|Q4,14,|Total,50,", None, "2000Q1", 6),
    "aligned": ("Country          2000   2001   2002|United States            11     12|New Zealand       1.5    2.5    3.5", "United States", "2001", 2),
    "a label written once": ("Land,Item,2000,2001|A,x,1,2|,y,1,2|B,x,1,2|,y,11,12", "B.y", "2000", 2),
}  # fmt: skip
REFUSED = {
    "firms": ("name,year,staff|Acme,1987,10|Bolt,1952,20|Cog,2004,5|Dyn,1999,7|Elm,1961,8", None, "not look like a time series"),
    "firms in order": ("name,year,staff|Acme,1952,10|Bolt,1961,20|Cog,1987,5|Dyn,1999,7|Elm,2004,8", None, "not look like a time series"),
    "houses": ("area,price|1850,300|1620,250|2100,410|1710,280|1990,350", None, "no column of dates"),
    "numbered things": ("id,height|2001,1.7|2002,1.8|2003,1.6", None, "no column of dates"),
    "one year's countries": ("country,year,v|A,2020,1|B,2020,2|C,2020,3", None, "duplicate dates"),
    "a matrix": ("1650,1720,1800|1900,1510,2050|1777,1999,1600", None, "no column of dates"),
    "a short row, not lined up": ("date a b|2000-01 1.25 2|2000-02 3|2000-03 4 5", "a", "row 3: it has fewer cells"),
    "a first date with a slip": ("date,v|1947Q0,1|1947Q1,1|1947Q2,2", None, "row 2: '1947Q0' is not a date"),
    "a middle date with a slip": ("date,v|Jan 2000,1|Fbe 2000,1|Mar 2000,2|Apr 2000,2", None, "row 3: 'Fbe 2000' is not a date"),
    "a middle row with no date": ("date,v|2000,1|2001,1|,7|2002,2", None, "row 4: '' is not a date"),
    "a year that is not repeated": ("y,q,v|2000,Q3,1|,Q4,2|,Q1,3|,Q2,3", None, "row 4: 'Q1' is not a date"),
    "a year below its quarters": ("p,v|Q1,1|Q2,2|2000,3|Q1,1|Q2,2|2001,3", None, "row 2: 'Q1' is not a date"),
    "half-years": ("p,v|2000-S1,1|2000-S2,2|2001-S1,3", None, "half-yearly"),
    "scaled numbers": ("Year,v|2000,950X|2001,1.2Y", None, "'950X' is not a number"),
    "namesakes": ("Line,,2000,2001,2002|1,Goods,1,2,3|2,Goods,4,5,6", "Goods", r"Goods \(row 2\), Goods \(row 3\)"),
    "two tables, one name": ("A|,x|2000,1|2001,1||B|,x|2000,2|2001,2", "x", "2 series: A.x, B.x"),
    "a value among others": ("invest,value,firm,year|1.5,2,A,2000|2.5,3,A,2001|1.5,2,B,2000|2.5,3,B,2001", "A", "A.invest, A.value"),
    "a caption": (",2000,2001,2002|Exports,,,|Goods,1,2,3", "Exports", "no series 'Exports'"),
    "a comma in a label": ("Country,2000,2001,2002|Korea, Rep.,1,2,3|Mali,1,2,3", "Korea", "more cells than the header"),
    "an open quote": ('date,v|2000,"1|2001,2"|2002,3', None, "row 2: a quotation mark"),
    "a grid of fiscal years": ("Year,Oct,Nov,Dec,Jan,Feb|2020,1,2,3,4,5|2021,6,7,8,9,10", None, "as in a fiscal year"),
    "a fiscal year's months": ("Year,Month,v|2020,Nov,1|2020,Dec,2|2020,Jan,3|2020,Feb,4", None, "as in a fiscal year"),
    "a fiscal year's quarters, newest first": ("d,v|2020Q1,1|2020Q4,2|2020Q3,3|2020Q2,4", None, "as in a fiscal year"),
    "quarters of FY": ("d,v|FY2020 Q1,1|FY2020 Q2,2|FY2020 Q3,3", None, "fiscal years"),
    "months of 2019-20": ("Year,Month,v|2019-20,Apr,0|2019-20,May,1|2019-20,Jun,2", None, "fiscal years"),
    "hours": ("time,v|2020-01-01 10:00,1|2020-01-01 11:00,2|2020-01-02 10:00,3", None, "duplicate dates"),
}  # fmt: skip
NOTICED = {
    "a total": ("Year,v|2000,11|2001,12|Total,23", r"no date: row 4 \('Total'\)", [11, 12]),
    "an average between": ("q,v|2000Q4,11|Average,9|2001Q1,12", "no date: row 3", [11, 12]),
    "a span of years": ("Year,v|2000,11|2001,12|2000-2010,23", "no date: row 4", [11, 12]),
    "a last date in words": ("Year,v|2000,11|2001,12|2002 to June,6", "no date: row 4", [11, 12]),
    "a column with a slip": ("Item,2000Q3,2000Q4,2000Q5|A,11,12,13", "no date: column 4", [11, 12]),
    "a coarser frequency": ("d,v|2000,5|2000Q1,11|2000Q2,12", "quarterly values are read.*annual", [11, 12]),
    "projections": ("Year,v|2000,11|Projections|2001,12|2002,13", "under 'Projections'", [11, 12, 13]),
    "a code of -999": ("Year,v|2000,11|2001,-999.0|2002,-12", "-999 .* code", [11, np.nan, -12]),
    "a code of -99.9": ("Year;v|2000;11,5|2001;-99,9|2002;-40", "-99.9 .* code", [11.5, np.nan, -40]),
    "a code of 9999": ("Year,v|2000,11|2001,9999|2002,12", "9999 .* code", [11, np.nan, 12]),
    "a code that is declared": ("Missing: -888|Year,v|2000,-700|2001,-888|2002,1", "-888 .* code", [-700, np.nan, 1]),
    "a doubtful code": ("Year,v|2000,-80|2001,-99|2002,50", "-99 .* read as data", [-80, -99, 50]),
    "thousands with a point": ("Year,v|2000,998|2001,1.004|2002,1.010", "thousands", [998, 1004, 1010]),
    "thousands, falling": ("Year\tv|2000\t1,020|2001\t1,004|2002\t990", "thousands", [1020, 1004, 990]),
    "thousands, as beside them": ("Year;v;w|2000;1,020;1.5|2001;1,004;2.5|2002;1,001;3.5", "thousands", [1020, 1004, 1001]),
    "a digit run on": ("Year,v|2019,4100|2020,41291|2021,4150", "footnote", [4100, 41291, 4150]),
    "a year's total": ("p,v|2000 Q4,1|Year,9|2001 Q1,3|Year,4", "row 3 .*row 5", [1, 3]),
    "a row in a comment": ("date,v|2000,1|#2001,5|2002,4", "no date: row 3", [1, np.nan, 4]),
    "cars of successive years": ("model,year,v|A,2015,9|B,2016,8|C,2017,7|D,2018,5", "name of its own", [9, 8, 7, 5]),
    "a second table's odd dates": ("date;v;date;w|2000;1;Fall 1993;5|2001;2;Fall 1994;6", "Column 3 may hold dates", [1, 2]),
    "fiscal quarters": ("Fiscal Year,Quarter,v|2000,Q1,1|2000,Q2,2|2000,Q3,3|2000,Q4,4", "called fiscal", [1, 2, 3, 4]),
    "midnight in Berlin": ("d,v|2019-12-31T23:00:00Z,1|2020-01-31T23:00:00Z,2|2020-02-29T23:00:00Z,3", "one period later", [1, 2, 3]),
    "events": ("d,v|2023-02-02,1|2023-03-23,2|2023-05-11,3|2023-06-22,4|2023-07-03,5", "uneven days", [1, 2, np.nan, 3, 4, 5]),
    "days or months": ("d,v|3/1/2020,1|3/2/2020,2|3/3/2020,3", "read as days", [1, 2, 3]),
}  # fmt: skip
UNREMARKED = {
    "nines among their like": (
        "Year,v|2000,-150|2001,-99|2002,999|2003,870",
        [-150, -99, 999, 870],
    ),
    "decimals beside a whole number": ("Year;v|2000;1|2001;1,125|2002;1,375", [1, 1.125, 1.375]),
    "values like years": ("Year,v|2000,2001|2001,2002|2002,2003", [2001, 2002, 2003]),
    "third Fridays": ("d,v|2024-01-19,1|2024-02-16,2|2024-03-15,3|2024-04-19,4", [1, 2, 3, 4]),
    "month ends and today": (
        "d,v|2024-01-31,1|2024-02-29,2|2024-03-28,3|2024-04-12,4",
        [1, 2, 3, 4],
    ),
    "newest year first": ("Year,Q1,Q2,Q3,Q4|2001,5,6,7,8|2000,1,2,3,4", [1, 2, 3, 4, 5, 6, 7, 8]),
    "lakhs": ('Year,v|2000,"99,000"|2001,"1,02,000"', [99000, 102000]),
    "a title and a source": ("Real GDP, 2024|Year,v|2000,1|2001,2|Source: BEA, 2024", [1, 2]),
}


def lines(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
@pytest.mark.parametrize(
    ("text", "column", "first", "count"),
    [*DOWN.values(), *ACROSS.values()],
    ids=[*DOWN, *(f"across: {name}" for name in ACROSS)],
)
def test_the_series_is_found(read, text, column, first, count):
    periods = pd.period_range(pd.Period(first), periods=count)
    expected = dict(zip(periods, range(11, 11 + count), strict=True))
    assert read(lines(text), column).dropna().to_dict() == expected


@pytest.mark.parametrize(("text", "column", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_its_cause(read, text, column, cause):
    with pytest.raises(md.InputError, match=cause):
        read(lines(text), column)


@pytest.mark.parametrize(("text", "notice", "values"), NOTICED.values(), ids=NOTICED)
def test_what_is_left_out_or_guessed_is_told(read, text, notice, values):
    with pytest.warns(md.InputWarning, match=notice):
        np.testing.assert_array_equal(read(lines(text), "v" if ";w" in text else None), values)


@pytest.mark.parametrize(("text", "values"), UNREMARKED.values(), ids=UNREMARKED)
def test_what_is_plain_gets_no_warning(read, text, values):
    with warnings.catch_warnings(action="error"):
        assert read(lines(text)).tolist() == values


@pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
@pytest.mark.parametrize(("back", "ahead"), [(77, 10), (8, 9), (-1, 28), (110, -30), (79, -70)])
def test_two_digit_years_may_run_into_the_future(read, back, ahead):
    now = pd.Timestamp.now().year
    years = pd.period_range(str(now - back), str(now + ahead), freq="Y")
    found = read("date,v\n" + "".join(f"{year.strftime('1/1/%y')},1\n" for year in years))
    assert found.index.equals(years)
