PROSE = [*project_files("report/chapters/*", "report/templates/*"), *RUN.declarations()]
EXHIBITS = [*RUN.files(), *RUN.vector_figures()]
PAPER_SUMMARY = {"quick": RUN.config["quick"], "changed": changed_settings(RUN.config)}


rule score:
    input:
        printed=PRINTED,
        claims=expand(f"{OUT}/{{paper}}/claims.csv", paper=RUN.papers),
        errata=expand(f"{OUT}/{{paper}}/errata.csv", paper=RUN.papers),
        remarks=expand(f"{OUT}/{{paper}}/remarks.csv", paper=RUN.papers),
        files=RUN.files(kind="tables"),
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


if RUN.edition == "paper":

    rule score_paper:
        input:
            printed=PRINTED,
            claims=f"{OUT}/{{paper}}/claims.csv",
            errata=f"{OUT}/{{paper}}/errata.csv",
            remarks=f"{OUT}/{{paper}}/remarks.csv",
            files=lambda wildcards: RUN.files(f"{wildcards.paper}."),
            stale=stale(),
        output:
            summary=f"{OUT}/{{paper}}/summary.txt",
        log:
            f"{OUT}/{{paper}}/logs/summary.txt.log",
        params:
            command=step("report.scorecard:score_paper", **PAPER_SUMMARY),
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
        log:
            f"{OUT}/report/logs/index.html.log",
        params:
            command=step("report.build:report", folder=OUT),
        shell:
            "{params.command:q} --log {log:q}"

else:

    rule paper_to_date:
        input:
            today=lambda wildcards: RUN.answers(wildcards.paper),
            files=lambda wildcards: RUN.files(f"{wildcards.paper}."),
            stale=stale(),
        output:
            summary=f"{OUT}/{{paper}}/summary.txt",
        log:
            f"{OUT}/{{paper}}/logs/summary.txt.log",
        params:
            command=step("report.updated.console:paper_summary", **PAPER_SUMMARY),
        shell:
            "{params.command:q} --log {log:q}"

    rule report:
        input:
            files=[
                *rules.score.output,
                *RUN.answers(),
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
            command=step("report.updated.build:report", folder=OUT),
        shell:
            "{params.command:q} --log {log:q}"


# The manifest is an input because the same report.tex can include a figure that has changed.
rule report_pdf:
    input:
        files=[rules.report.output.tex, rules.report.output.manifest],
        stale=stale(),
    output:
        pdf=f"{OUT}/report/report.pdf",
    log:
        f"{OUT}/report/logs/report.pdf.log",
    params:
        command=step("pipeline.tex:compile_pdf"),
    shell:
        "{params.command:q} --log {log:q}"


EVERYTHING = [*rules.report.output, *rules.score.output, *EXHIBITS, *rules.workflow_diagram.output]
if tex_is_ready():
    EVERYTHING += rules.report_pdf.output
