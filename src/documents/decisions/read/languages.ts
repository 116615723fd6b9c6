/**
 * The words of a decision record in one language. Each entry lists phrases separated by commas: all are read, whatever
 * their case and accents, and the first is the one that is written.
 */
export interface Language {
  // Labels
  status: string;
  date: string;
  /** Introduces a former status that is kept for its remark. */
  previously: string;
  changelog: string;
  // Statuses
  proposed: string;
  accepted: string;
  /** Still in force, so it counts as accepted. */
  supersededInPart: string;
  rejected: string;
  deprecated: string;
  superseded: string;
  // Pointers
  /** What stands between "superseded" and the successor. */
  by: string;
  supersedes: string;
  amends: string;
  amendedBy: string;
  // Headings
  context: string;
  decision: string;
  consequences: string;
}

export const ENGLISH: Language = {
  status: "Status, decision status, adr status, current status",
  date: "Date",
  previously: "Previously",
  changelog: "Changelog, change log, history, revision history, status history",
  proposed: `proposed, draft, proposal, pending, in review, under review, review, rfc, to be reviewed, ready for review,
    needs review, awaiting review, awaiting approval, pending approval, in consideration, under consideration,
    in discussion, under discussion, discussion, work in progress, wip, in progress, in writing, drafting, open,
    open for, tbd, to be decided, undecided, submitted, provisional, tentative, final draft, initial draft, first draft,
    under investigation, postponed`,
  accepted: `accepted, active, approved, implemented, done, adopted, final, decided, agreed, ratified, implementable,
    completed, complete, resolved, amended, released, recommended, ready for release, in effect, in force,
    in use, published, shipped, ready for implementation,
    partially implemented, partly implemented, partially accepted, conditionally accepted`,
  supersededInPart: `superseded in part, partly superseded, partially superseded, superseded partially,
    superseded partly, replaced partly, replaced partially,
    partially superceded, partly superceded, superceded in part, partly replaced, partially replaced, replaced in part,
    partially deprecated, partly deprecated`,
  rejected: "rejected, declined, denied, not adopted",
  // swain lets a record in force be abandoned, which "rejected" would forbid.
  deprecated: `deprecated, depreciated, retired, abandoned, reverted, invalidated, obsolete, obsoleted, withdrawn, revoked, outdated,
    discontinued, cancelled, canceled, archived`,
  superseded: "superseded, superceded, superseeded, replaced",
  by: "by",
  supersedes: "Supersedes, supercedes, replaces",
  amends: "Amends, partially supersedes, partly supersedes, supersedes in part",
  amendedBy: "Amended by",
  context: "Context, context and problem statement, background, problem",
  decision: "Decision, decision outcome, decisions, the decision",
  consequences: "Consequences",
};

const FRENCH: Language = {
  status: "Statut, état",
  date: "Date",
  previously: "Auparavant",
  changelog: "Historique",
  proposed: `proposé, proposée, proposition, brouillon, en attente, en cours, en discussion, en revue, à l'étude,
    à valider, en rédaction`,
  accepted: `accepté, acceptée, approuvé, approuvée, validé, validée, adopté, adoptée, décidé, décidée, actif, acté,
    actée, implémenté, implémentée, en vigueur`,
  supersededInPart: "partiellement remplacé, partiellement remplacée, remplacé en partie, remplacée en partie",
  rejected: "rejeté, rejetée, refusé, refusée",
  deprecated: "obsolète, déprécié, dépréciée, abandonné, abandonnée, annulé, annulée, retirée, caduc, caduque",
  superseded: "remplacé, remplacée, supplanté, supplantée",
  by: "par",
  supersedes: "Remplace",
  amends: "Amende, modifie",
  amendedBy: "Amendé par, amendée par, modifié par, modifiée par",
  context: "Contexte",
  decision: "Décision",
  consequences: "Conséquences",
};

const GERMAN: Language = {
  status: "Status, Zustand",
  date: "Datum",
  previously: "Zuvor",
  changelog: "Änderungsverlauf, Historie",
  proposed:
    "vorgeschlagen, vorschlag, entwurf, offen, ausstehend, in arbeit, in bearbeitung, in prüfung, in diskussion",
  accepted: "akzeptiert, angenommen, genehmigt, beschlossen, entschieden, freigegeben, umgesetzt, aktiv, gültig",
  supersededInPart: "teilweise ersetzt, teilweise abgelöst",
  rejected: "abgelehnt, verworfen",
  deprecated: "veraltet, überholt, obsolet, zurückgezogen",
  superseded: "ersetzt, abgelöst",
  by: "durch, von",
  supersedes: "Tritt an die Stelle von, ersetzt",
  amends: "Ergänzt",
  amendedBy: "Ergänzt durch",
  context: "Kontext",
  decision: "Entscheidung",
  consequences: "Konsequenzen, Folgen",
};

const SPANISH: Language = {
  status: "Estado, estatus",
  date: "Fecha",
  previously: "Anteriormente",
  changelog: "Historial",
  proposed: "propuesto, propuesta, borrador, pendiente, en revisión, en discusión, en progreso, en curso",
  accepted: "aceptado, aceptada, aprobado, aprobada, adoptado, adoptada, implementado, implementada, vigente, activo",
  supersededInPart:
    "parcialmente reemplazado, parcialmente reemplazada, reemplazado parcialmente, reemplazado en parte",
  rejected: "rechazado, rechazada, descartado, descartada",
  deprecated: "obsoleto, obsoleta, deprecado, deprecada, retirado, retirada, en desuso",
  superseded: "reemplazado, reemplazada, sustituido, sustituida, superado, superada",
  by: "por",
  supersedes: "Reemplaza a, reemplaza, sustituye a, sustituye",
  amends: "Enmienda",
  amendedBy: "Enmendado por, enmendada por",
  context: "Contexto",
  decision: "Decisión",
  consequences: "Consecuencias",
};

const PORTUGUESE: Language = {
  status: "Estado, status, situação",
  date: "Data",
  previously: "Anteriormente",
  changelog: "Histórico",
  proposed: "proposto, proposta, rascunho, pendente, em revisão, em análise, em discussão, em andamento",
  accepted: "aceito, aceita, aceite, aprovado, aprovada, adotado, adotada, implementado, implementada, ativo, em vigor",
  supersededInPart: "parcialmente substituído, parcialmente substituída, substituído em parte",
  rejected: "rejeitado, rejeitada, recusado, recusada",
  deprecated: "obsoleto, obsoleta, descontinuado, descontinuada, depreciado, depreciada, revogado, revogada",
  superseded: "substituído, substituída",
  by: "por, pelo, pela",
  supersedes: "Substitui",
  amends: "Emenda",
  amendedBy: "Emendado por, emendada por",
  context: "Contexto",
  decision: "Decisão",
  consequences: "Consequências",
};

const ITALIAN: Language = {
  status: "Stato",
  date: "Data",
  previously: "In precedenza",
  changelog: "Cronologia",
  proposed: "proposto, proposta, bozza, in attesa, in revisione, in discussione, in corso",
  accepted: "accettato, accettata, approvato, approvata, adottato, adottata, implementato, implementata, attivo",
  supersededInPart: "parzialmente sostituito, parzialmente sostituita, sostituito in parte",
  rejected: "rifiutato, rifiutata, respinto, respinta",
  deprecated: "deprecato, deprecata, obsoleto, obsoleta, ritirato, ritirata",
  superseded: "sostituito, sostituita, superato, superata",
  by: "da",
  supersedes: "Sostituisce",
  amends: "Modifica",
  amendedBy: "Modificato da, modificata da",
  context: "Contesto",
  decision: "Decisione",
  consequences: "Conseguenze",
};

const DUTCH: Language = {
  status: "Status",
  date: "Datum",
  previously: "Voorheen",
  changelog: "Wijzigingen",
  proposed: "voorgesteld, voorstel, concept, in behandeling, in afwachting, ter beoordeling",
  accepted: "geaccepteerd, aanvaard, goedgekeurd, aangenomen, besloten, vastgesteld, actief, definitief",
  supersededInPart: "gedeeltelijk vervangen, deels vervangen",
  rejected: "afgewezen, verworpen, afgekeurd",
  deprecated: "verouderd, vervallen, ingetrokken, achterhaald",
  superseded: "vervangen",
  by: "door",
  supersedes: "Vervangt",
  amends: "Wijzigt",
  amendedBy: "Gewijzigd door",
  context: "Context",
  decision: "Besluit, beslissing",
  consequences: "Gevolgen, consequenties",
};

const RUSSIAN: Language = {
  status: "Статус, состояние",
  date: "Дата",
  previously: "Ранее",
  changelog: "История изменений",
  proposed: "предложено, предложен, предложена, предложение, черновик, на рассмотрении, на обсуждении, в работе",
  accepted: "принято, принят, принята, утверждено, утверждён, одобрено, одобрен, реализовано, действует",
  supersededInPart: "частично заменено, частично заменён",
  rejected: "отклонено, отклонён, отклонена, отвергнуто",
  deprecated: "устарело, устарел, устарела, отменено, отменён, отозвано",
  superseded: "заменено, заменён, заменена",
  by: "на",
  supersedes: "Заменяет",
  amends: "Дополняет",
  amendedBy: "Дополнено",
  context: "Контекст",
  decision: "Решение",
  consequences: "Последствия",
};

const JAPANESE: Language = {
  status: "ステータス, 状態",
  date: "日付, 決定日, 作成日",
  previously: "以前",
  changelog: "変更履歴, 更新履歴",
  proposed:
    "提案中, 提案, 提案済み, 提案済, 草案, 下書き, ドラフト, 検討中, 議論中, レビュー中, 保留, 保留中, 承認待ち",
  accepted: "承認済み, 承認済, 承認, 採用, 採用済み, 採択, 採択済み, 受理, 決定, 決定済み, 確定, 有効, 実装済み",
  supersededInPart: "一部置き換え, 一部置換",
  rejected: "却下, 却下済み, 不採用, 棄却, 否決",
  deprecated: "非推奨, 廃止, 廃止済み, 撤回",
  superseded: "置き換え済み, 置き換え, 置換済み, 置換, 代替済み",
  by: "→",
  supersedes: "置き換え対象",
  amends: "修正対象",
  amendedBy: "修正記録",
  context: "背景, コンテキスト, 文脈",
  decision: "決定, 決定事項, 決定内容",
  consequences: "影響, 結果",
};

const CHINESE: Language = {
  status: "状态, 狀態",
  date: "日期",
  previously: "此前",
  changelog: "变更记录, 变更历史, 變更記錄",
  proposed:
    "提议, 提议中, 已提议, 提案, 提案中, 草案, 草稿, 待定, 待审核, 待评审, 讨论中, 评审中, 审核中, 进行中, 提議, 討論中",
  accepted:
    "已接受, 接受, 已采纳, 采纳, 已采用, 已通过, 通过, 已批准, 批准, 已决定, 已实施, 已实现, 已完成, 生效, 已採納, 已通過",
  supersededInPart: "部分取代, 部分被取代, 已部分取代, 部分替代",
  rejected: "已拒绝, 拒绝, 已否决, 否决, 已驳回, 已拒絕",
  deprecated: "已弃用, 弃用, 已废弃, 废弃, 已过时, 已撤回, 已棄用, 已廢棄",
  superseded: "已取代, 被取代, 已被取代, 已替代, 被替代, 已被替代",
  by: "→",
  supersedes: "取代, 替代",
  amends: "修订对象",
  amendedBy: "修订于",
  context: "背景, 上下文",
  decision: "决策, 决定, 決策",
  consequences: "后果, 影响, 後果",
};

const KOREAN: Language = {
  status: "상태",
  date: "날짜, 일자, 작성일",
  previously: "이전",
  changelog: "변경 이력",
  proposed: "제안됨, 제안, 제안 중, 초안, 검토 중, 검토중, 논의 중, 보류, 승인 대기",
  accepted: "승인됨, 승인, 채택됨, 채택, 수락됨, 수락, 확정, 결정됨, 완료",
  supersededInPart: "부분 대체됨, 일부 대체됨",
  rejected: "거부됨, 거부, 기각됨, 기각, 반려",
  deprecated: "폐기됨, 폐기, 폐지됨, 철회됨",
  superseded: "대체됨",
  by: "→",
  supersedes: "대체 대상, 대체함",
  amends: "수정 대상",
  amendedBy: "수정 기록",
  context: "배경, 맥락, 컨텍스트",
  decision: "결정",
  consequences: "결과, 영향",
};

/** Where languages share a word, the first of them counts. */
export const LANGUAGES = [
  ENGLISH,
  FRENCH,
  GERMAN,
  SPANISH,
  PORTUGUESE,
  ITALIAN,
  DUTCH,
  RUSSIAN,
  JAPANESE,
  CHINESE,
  KOREAN,
];
