PROSE = [
    *project_files(
        "report/chapters/*", "report/templates/*", "report/*.bib", "results/reference/updated.json"
    ),
    *RUN.declarations(),
]
EXHIBITS = [*RUN.files(), *RUN.vector_figures()]


rule score:
    input:
        printed=PRINTED,
        claims=expand(f"{OUT}/{{paper}}/claims.csv", paper=RUN.papers),
        errata=expand(f"{OUT}/{{paper}}/errata.csv", paper=RUN.papers),
        remarks=expand(f"{OUT}/{{paper}}/remarks.csv", paper=RUN.papers),
        files=[RUN.file(name) for name, own in RUN.exhibits.items() if own.kind == "tables"],
        stale=stale(),
    output:
        scorecard=f"{OUT}/scorecard.csv",
        claims=f"{OUT}/claims.csv",
        errata=f"{OUT}/errata.csv",
    log:
        f"{OUT}/logs/scorecard.csv.log",
    params:
        command=step("report.scorecard:score"),
    shell:
        "{params.command:q} --log {log:q}"


rule config_snapshot:
    input:
        stale=stale(),
    output:
        config=f"{OUT}/config.json",
    log:
        f"{OUT}/logs/config.json.log",
    params:
        command=step("pipeline.config:config_snapshot", **RUN.snapshot()),
    shell:
        "{params.command:q} --log {log:q}"


rule workflow_diagram:
    input:
        files=RUN.declarations(),
        stale=stale(),
    output:
        svg=f"{OUT}/workflow.svg",
        pdf=f"{OUT}/workflow.pdf",
    log:
        f"{OUT}/logs/workflow.svg.log",
    params:
        command=step("report.diagram:workflow", papers=RUN.outline()),
    shell:
        "{params.command:q} --log {log:q}"


SCORES = [] if RUN.foreign else rules.score.output

if RUN.edition == "paper":

    rule one_paper:
        input:
            printed=PRINTED,
            claims=f"{OUT}/{{paper}}/claims.csv",
            errata=f"{OUT}/{{paper}}/errata.csv",
            remarks=f"{OUT}/{{paper}}/remarks.csv",
            files=lambda wildcards: [
                *RUN.files(f"{wildcards.paper}."),
                *RUN.vector_figures(f"{wildcards.paper}."),
                *rules.config_snapshot.output,
                *PROSE,
            ],
            stale=stale(),
        output:
            summary=f"{OUT}/{{paper}}/summary.txt",
            page=f"{OUT}/{{paper}}/report/index.html",
        log:
            f"{OUT}/{{paper}}/logs/summary.txt.log",
        params:
            command=step("report.build:one_paper"),
        shell:
            "{params.command:q} --log {log:q}"

    rule report:
        input:
            files=[
                *rules.score.output,
                *EXHIBITS,
                *rules.config_snapshot.output,
                *rules.workflow_diagram.output,
                *PROSE,
            ],
            stale=stale(),
        output:
            page=f"{OUT}/report/index.html",
            tex=f"{OUT}/report/report.tex",
            manifest=f"{OUT}/manifest.json",
            summary=f"{OUT}/summary.txt",
            paper=f"{OUT}/report/paper.tex",
        log:
            f"{OUT}/report/logs/index.html.log",
        params:
            command=step("report.build:report"),
        shell:
            "{params.command:q} --log {log:q}"

else:

    rule one_paper:
        input:
            printed=PRINTED,
            files=lambda wildcards: [
                *RUN.files(f"{wildcards.paper}."),
                *RUN.vector_figures(f"{wildcards.paper}."),
                *RUN.answers(wildcards.paper),
                *rules.config_snapshot.output,
                *PROSE,
            ],
            stale=stale(),
        output:
            summary=f"{OUT}/{{paper}}/summary.txt",
            page=f"{OUT}/{{paper}}/report/index.html",
        log:
            f"{OUT}/{{paper}}/logs/summary.txt.log",
        params:
            command=step("report.updated.build:one_paper"),
        shell:
            "{params.command:q} --log {log:q}"

    rule report:
        input:
            printed=PRINTED,
            files=[
                *SCORES,
                *RUN.answers(),
                rules.where_things_stand.output.today,
                *EXHIBITS,
                *rules.config_snapshot.output,
                *PROSE,
            ],
            stale=stale(),
        output:
            page=f"{OUT}/report/index.html",
            tex=f"{OUT}/report/report.tex",
            manifest=f"{OUT}/manifest.json",
            summary=f"{OUT}/summary.txt",
            exhibits=f"{OUT}/report/exhibits.html",
        log:
            f"{OUT}/report/logs/index.html.log",
        params:
            command=step("report.updated.build:report"),
        shell:
            "{params.command:q} --log {log:q}"


# The manifest is an input because the same text can include a figure that has changed.
rule pdf:
    input:
        files=[f"{OUT}/report/{{document}}.tex", rules.report.output.manifest],
        stale=stale(),
    output:
        pdf=f"{OUT}/report/{{document}}.pdf",
    log:
        f"{OUT}/report/logs/{{document}}.pdf.log",
    params:
        command=step("pipeline.tex:compile_pdf"),
    shell:
        "{params.command:q} --log {log:q}"


EVERYTHING = [*rules.report.output, *SCORES, *EXHIBITS, *rules.workflow_diagram.output]
if tex_is_ready():
    EVERYTHING += [
        tex.removesuffix("tex") + "pdf" for tex in rules.report.output if tex.endswith(".tex")
    ]
